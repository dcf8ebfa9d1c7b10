"""Panel tests that pool the units' ADF tests: Im, Pesaran and Shin's, and Fisher's."""
