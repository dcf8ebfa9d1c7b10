"""Schmidt and Phillips's (1992) LM test."""
