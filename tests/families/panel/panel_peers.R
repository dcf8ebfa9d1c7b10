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
# The same units, of which the first three begin late and the fourth ends early.
kept <- with(index(p), { u <- as.integer(unit); t <- as.integer(time); !(u <= 2 & t <= 30) & !(u == 3 & t <= 55) & !(u == 4 & t > 70) })
q <- pdata.frame(data.frame(unit = rep(1:12, each = 100), time = rep(1:100, 12), y = as.vector(z))[kept, ])
for (trend in c("n", "c", "ct")) {
  type <- c(n = "none", c = "drift", ct = "trend")[[trend]]
  cips <- suppressWarnings(cipstest(q$y, lags = 2, type = type, model = "cmg"))
  cat(sprintf("unbalanced-cips,%s,2,%.10f\n", trend, cips$statistic[[1]]))
}
cat(sprintf("unbalanced-cd,c,0,%.10f\n", pcdtest(q$y, test = "cd")$statistic[[1]]))
for (lags in 1:2) {
  fisher <- purtest(p$y, test = "madwu", exo = "intercept", lags = lags, dfcor = TRUE)
  cat(sprintf("fisher,c,%d,%.10f\n", lags, fisher$statistic$statistic[[1]]))
}
# A search up to 4 lags, which plm calls pmax.
llc <- purtest(p$y, test = "levinlin", exo = "intercept", lags = "AIC", pmax = 4)
cat(sprintf("llc-aic,c,4,%.10f\n", llc$statistic$statistic[[1]]))
llc <- purtest(p$y, test = "levinlin", exo = "none", lags = "SIC", pmax = 10)
cat(sprintf("llc-bic,n,10,%.10f\n", llc$statistic$statistic[[1]]))
