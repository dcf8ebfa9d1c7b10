"""What other programs print, sent as docs/other-software.md says, gets the p-value of cvgen's own routine."""

import os
import shutil
import subprocess

import numpy as np
import pytest
from arch import unitroot
from arch.unitroot import cointegration
from statsmodels.tsa.ardl import UECM
from statsmodels.tsa.stattools import coint
from statsmodels.tsa.vector_ar.vecm import coint_johansen

import cvgen
from tests.samples import ROOT, US_MACRO
from tests.service.servers import running_server

CLIENTS = ROOT / "examples" / "clients"
# Consumption, output and investment, to 1978.
Z = np.log(np.loadtxt(US_MACRO, delimiter=",", skiprows=1, usecols=(2, 1, 3)))[:80]
Y, X = Z[:, 0], Z[:, 1:]
REFUSAL = "trend = 'n' is not allowed; expected one of c, ct for kpss"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    # With no wait allowed, a client has to follow a pending simulation itself.
    with running_server(tmp_path_factory.mktemp("software"), max_wait_seconds=0) as running:
        yield running


def run(program, flag, script, server, folder):
    """The numbers on the lines that start with =, and all that was printed."""
    if shutil.which(program) is None:
        pytest.skip(f"{program} is not installed")
    (folder / "script.inp").write_text(script)
    environment = os.environ | {"CVGEN_URL": server.url, "no_proxy": "127.0.0.1", "HOME": str(folder)}
    finished = subprocess.run(
        [program, flag, folder / "script.inp"], env=environment, capture_output=True, text=True, timeout=300
    )
    printed = finished.stdout + finished.stderr
    return [float(line[1:]) for line in printed.splitlines() if line.startswith("=")], printed


def johansen(test, **options):
    return getattr(cvgen, f"johansen_{test}")(Z, errors="gaussian", lags=1, **options).pvalue


def test_base_r_with_urca_and_plm(server, tmp_path):
    script = f"""
    source("{CLIENTS.as_posix()}/cvgen.R")
    suppressMessages({{library(urca); library(plm)}})
    options(OutDec = ",")
    show <- function(x) cat(sprintf("=%.15g\\n", x), sep = "")
    z <- log(as.matrix(read.csv("{US_MACRO.as_posix()}")[1:80, c("realcons", "realgdp", "realinv")]))
    df <- ur.df(z[, 1], "trend", lags = 2)
    show(cvgen_pvalue("adf", df@teststat[1], nobs_used = length(df@res), lags = 2, trend = "ct")$pvalue)
    show(cvgen_pvalue("phi3", df@teststat[3], nobs = 80, lags = 2)$pvalue)
    ers <- ur.ers(z[, 1], model = "trend", lag.max = 2)
    show(cvgen_pvalue("dfgls", ers@teststat, nobs = 80, lags = 2, trend = "ct")$pvalue)
    kpss <- ur.kpss(z[, 3], "tau")
    show(cvgen_pvalue("kpss", kpss@teststat, nobs = 80, lags = kpss@lag, trend = "ct")$pvalue)
    for (ecdet in c("const", "none", "trend")) {{
      statistic <- rev(ca.jo(z, "trace", ecdet, K = 2)@teststat)[2]
      show(cvgen_pvalue("johansen-trace", statistic, nobs = 80, lags = 1, variables = 3, rank = 1,
        case = c(const = 2, none = 3, trend = 4)[[ecdet]], drift = if (ecdet == "none") "strong")$pvalue)
    }}
    ips <- purtest(z, test = "ips", exo = "trend", lags = 1, dfcor = TRUE)
    tbar <- mean(sapply(ips$idres, function(unit) unit$trho))
    show(cvgen_pvalue("ips", tbar, nobs = 80, units = 3, lags = 1, trend = "ct")$pvalue)
    show(purtest(z, test = "levinlin", exo = "intercept", lags = 1)$statistic$statistic)
    show(purtest(z, test = "hadri", exo = "intercept")$statistic$statistic)
    show(cvgen_critical_values("adf", nobs = 57, levels = c(0.2, 0.05))$critical_value)
    show(cvgen_pvalue("adf", seq(-4, 1, length.out = 501), nobs = 57)$pvalue[c(1, 501)])
    show(cvgen_pvalue("adf", -3, nobs = 12)$pvalue)
    cvgen_pvalue("kpss", 0.3, nobs = 80, trend = "n")
    """
    found, printed = run("Rscript", "--vanilla", script, server, tmp_path)
    if "there is no package called" in printed:
        pytest.skip("urca or plm is not installed")
    expected = [
        cvgen.adf(Y, trend="ct", lags=2).pvalue,
        cvgen.phi3(Y, lags=2).pvalue,
        cvgen.dfgls(Y, trend="ct", lags=2).pvalue,
        cvgen.kpss(Z[:, 2], trend="ct", lags="short").pvalue,
        johansen("trace", case=2, rank=1),
        johansen("trace", case=3, rank=1, drift="strong"),
        johansen("trace", case=4, rank=1),
        cvgen.ips(Z, trend="ct", lags=1).pvalue,
        # These nulls are simulated, so only the statistics are compared.
        cvgen.llc(Z, lags=1, errors="fitted", replications=99).statistic,
        cvgen.hadri(Z, replications=99).statistic,
        *cvgen.critical_values("adf", nobs=57, levels=[0.2, 0.05]).values(),
        *cvgen.pvalue("adf", [-4, 1], nobs=57),
        cvgen.pvalue("adf", -3, nobs=12),
    ]
    assert found == pytest.approx(expected, rel=1e-6), printed
    assert REFUSAL in printed


def test_gretl(server, tmp_path):
    script = rf"""
    set verbose off
    include "{CLIENTS.as_posix()}/cvgen.inp"
    open "{US_MACRO.as_posix()}" --quiet
    smpl 1959:1 1978:4
    logs realcons realgdp realinv
    adf 2 l_realcons --ct --quiet
    printf "=%.15g\n", cvgen_pvalue("adf", $test, "nobs_used=77&lags=2&trend=ct")
    adf 11 l_realcons --ct --test-down --quiet
    printf "=%.15g\n", cvgen_pvalue("adf", $test, "nobs=80&lags=aic&max_lags=11&trend=ct")
    adf 2 l_realcons --ct --gls --quiet
    printf "=%.15g\n", cvgen_pvalue("dfgls", $test, "nobs_used=77&lags=2&trend=ct")
    kpss 3 l_realinv --trend --quiet
    printf "=%.15g\n", cvgen_pvalue("kpss", $test, "nobs_used=80&lags=3&trend=ct")
    coint 2 l_realcons l_realgdp l_realinv --skip-df --silent
    printf "=%.15g\n", cvgen_pvalue("engle-granger", $test, "nobs_used=77&lags=2&variables=3")
    johansen 2 l_realcons l_realgdp l_realinv --rc --silent
    matrix found = $test
    printf "=%.15g\n", cvgen_pvalue("johansen-max", found[1, 2], "nobs_used=78&lags=1&variables=3&case=2")
    printf "=%.15g\n", cvgen_critical_value("adf", 0.05, "nobs=14")
    printf "=%.15g\n", cvgen_pvalue("kpss", 0.3, "nobs=80&trend=n")
    """
    found, printed = run("gretlcli", "--batch", script, server, tmp_path)
    expected = [
        cvgen.adf(Y, trend="ct", lags=2).pvalue,
        cvgen.adf(Y, trend="ct", lags="aic", max_lags=11).pvalue,
        cvgen.dfgls(Y, trend="ct", lags=2).pvalue,
        cvgen.kpss(Z[:, 2], trend="ct", lags=3).pvalue,
        cvgen.engle_granger(Y, X, lags=2).pvalue,
        johansen("max", case=2),
        cvgen.critical_values("adf", nobs=14)[0.05],
    ]
    assert found == pytest.approx(expected, rel=1e-6), printed
    assert REFUSAL in printed


@pytest.mark.parametrize(
    ("test", "theirs"),
    [
        ("adf", unitroot.ADF),
        ("dfgls", unitroot.DFGLS),
        ("pp", unitroot.PhillipsPerron),
        ("kpss", unitroot.KPSS),
    ],
)
def test_archs_nobs_is_the_rows(test, theirs):
    printed, ours = theirs(Z[:, 2], trend="ct", lags=2), getattr(cvgen, test)(Z[:, 2], trend="ct", lags=2)
    found = cvgen.pvalue(test, printed.stat, nobs_used=printed.nobs, lags=2, trend="ct")
    assert found == pytest.approx(ours.pvalue, rel=1e-6)


def test_cointegration_in_statsmodels_and_arch():
    three = {"nobs": 80, "variables": 3}
    bounds = UECM(Y, 3, X, 3).fit().bounds_test(3)
    found = [
        cvgen.pvalue("engle-granger", coint(Y, X, maxlag=2, autolag=None)[0], lags=2, **three),
        cvgen.pvalue("engle-granger", cointegration.engle_granger(Y, X, lags=2).stat, lags=2, **three),
        cvgen.pvalue("po", cointegration.phillips_ouliaris(Y, X, bandwidth=3).stat, lags=3, **three),
        cvgen.pvalue("johansen-trace", coint_johansen(Z, -1, 1).lr1[0], lags=1, case=1, **three),
        cvgen.pvalue("johansen-max", coint_johansen(Z, 0, 1).lr2[0], lags=1, drift="strong", **three),
        cvgen.pvalue("bounds-f", bounds.statistic, lags=2, case=3, bound="i1", **three),
    ]
    expected = [
        *[cvgen.engle_granger(Y, X, lags=2).pvalue] * 2,
        cvgen.po(Y, X, lags=3).pvalue,
        johansen("trace", case=1),
        johansen("max", drift="strong"),
        cvgen.bounds_f(Y, X, lags=2, case=3).pvalue,
    ]
    assert found == pytest.approx(expected, rel=1e-6)
