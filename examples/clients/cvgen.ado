*! A p-value from a cvgen server, left in r(p). NOT RUN: it was written without access to Stata.
*
*   dfuller y, lags(2) trend
*   cvgen adf, statistic(`r(Zt)') query(nobs_used=`r(N)' lags=2 trend=ct)
*
* The server is $CVGEN_URL, or else http://127.0.0.1:8000.

program define cvgen, rclass
    version 14
    syntax anything(name=test), STATistic(real) Query(string)

    local server "$CVGEN_URL"
    if "`server'" == "" local server "http://127.0.0.1:8000"
    * In an address a plus sign stands for a space.
    local digits = subinstr("`statistic'", "+", "", .)
    local query = subinstr(stritrim(strtrim(`"`query'"')), " ", "&", .)
    local address "`server'/v1/pvalue?test=`test'&statistic=`digits'&`query'&format=value&error_status=200"

    tempfile reply
    tempname answer
    scalar `answer' = "pending"
    while substr(`answer', 1, 7) == "pending" {
        quietly copy "`address'" "`reply'", replace
        scalar `answer' = fileread("`reply'")
        if substr(`answer', 1, 7) == "pending" sleep 1000
    }
    if missing(real(`answer')) {
        display as error `answer'
        exit 198
    }
    return scalar p = real(`answer')
    display as text "p = " as result %6.4f real(`answer')
end
