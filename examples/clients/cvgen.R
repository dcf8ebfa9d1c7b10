# Look-ups from a cvgen server, in base R. Each function returns a data frame, or stops with the reason.
#
#   source("cvgen.R")
#   cvgen_pvalue("adf", c(-2.1, -3.4), nobs_used = 54, lags = 2, trend = "ct")$pvalue
#   cvgen_critical_values("johansen-trace", nobs_used = 53, variables = 4, case = 2, lags = 1)

cvgen_pvalue <- function(test, statistic, ...) {
  # In groups, to keep each address short.
  groups <- unname(split(statistic, (seq_along(statistic) - 1) %/% 200))
  ask <- function(group) cvgen_get("pvalue", test, ..., repeated = paste0("statistic=", cvgen_text(group)))
  do.call(rbind, lapply(groups, ask))
}

cvgen_critical_values <- function(test, ..., levels = c(0.01, 0.05, 0.1)) {
  cvgen_get("critical-values", test, ..., levels = levels)
}

cvgen_get <- function(route, test, ..., repeated = NULL,
                      server = Sys.getenv("CVGEN_URL", "http://127.0.0.1:8000")) {
  options <- c(list(test = test, format = "csv", error_status = 200), Filter(length, list(...)))
  values <- vapply(options, function(value) paste(cvgen_text(value), collapse = ","), "")
  query <- paste(c(paste0(names(options), "=", values), repeated), collapse = "&")
  repeat {
    answer <- read.csv(url(paste0(sub("/$", "", server), "/v1/", route, "?", query), encoding = "UTF-8"))
    if (!"error" %in% names(answer)) return(answer)
    if (!startsWith(answer$error, "pending")) stop(sub("^error: ", "", answer$error), call. = FALSE)
    Sys.sleep(1)
  }
}

# sprintf keeps a decimal point whatever options(OutDec) says.
cvgen_text <- function(value) {
  text <- if (is.numeric(value)) sprintf("%.15g", value) else as.character(value)
  vapply(text, URLencode, "", reserved = TRUE, USE.NAMES = FALSE)
}
