"""KPSS around a sudden or a logistic shift at an estimated date, after an idea of Harvey and Mills (2004)."""
