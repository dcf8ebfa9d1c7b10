"""The routes. They parse their own input, because the registry decides what each test takes."""
