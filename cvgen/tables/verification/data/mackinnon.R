# Writes mackinnon.csv: MacKinnon's (1996) finite-sample p-values, as R's urca 1.3 computes them.
# Run in this folder: Rscript mackinnon.R
library(urca)
levels <- c(0.001, 0.01, 0.025, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 0.99)
cat("test,trend,nobs,statistic,pvalue\n", file = "mackinnon.csv")
for (test in c("adf", "adf-z")) for (trend in c("n", "c", "ct", "ctt")) for (nobs in c(21, 24, 33, 48, 57, 100, 199, 250, 777, 5000, Inf)) {
  # MacKinnon counts regression rows, one fewer than the length of the series.
  options <- list(N = nobs - 1, trend = sub("^n$", "nc", trend), statistic = if (test == "adf") "t" else "n")
  statistics <- round(do.call(qunitroot, c(list(levels), options)), 3)
  pvalues <- do.call(punitroot, c(list(statistics), options))
  cat(sprintf("%s,%s,%s,%.3f,%.6f\n", test, trend, tolower(nobs), statistics, pvalues), sep = "", file = "mackinnon.csv", append = TRUE)
}
