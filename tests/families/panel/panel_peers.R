# Writes panel_peers.csv, from plm 2.6-2. Run it from the top of the repository.
library(plm)
d <- read.csv("examples/us_macro.csv")[, -1]
z <- log(as.matrix(d))
# Twelve units: each series' first and last hundred quarters, but for the bill rate's.
z <- cbind(z[1:100, 1:6], z[104:203, 1:6])
p <- pdata.frame(data.frame(unit = rep(1:12, each = 100), time = rep(1:100, 12), y = as.vector(z)))
cat("test,trend,lags,value\n")
for (trend in c("c", "ct")) for (lags in 1:2) {
  ips <- purtest(p$y, test = "ips", exo = c(c = "intercept", ct = "trend")[[trend]], lags = lags, dfcor = TRUE)
  cips <- suppressWarnings(cipstest(p$y, lags = lags, type = c(c = "drift", ct = "trend")[[trend]], model = "cmg"))
  values <- c(ips = mean(sapply(ips$idres, function(unit) unit$trho)), w = ips$statistic$statistic[[1]], cips = cips$statistic[[1]])
  cat(sprintf("%s,%s,%d,%.10f\n", names(values), trend, lags, values), sep = "")
}
