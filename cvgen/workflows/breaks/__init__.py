"""Did a series change, and when?"""
