"""The checks behind `errors_doubtful`: whether data contradict the tables' assumptions."""
