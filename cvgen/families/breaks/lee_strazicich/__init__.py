"""Lee and Strazicich's LM tests, with one or two breaks."""
