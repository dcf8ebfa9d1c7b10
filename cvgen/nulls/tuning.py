"""The constants of the fitted null and of the checks that were chosen by simulation.

`python -m benchmarks.fitted_constants` changes each one and records what that costs in size or power.
Read them as `tuning.NAME` at the time of use, so that the study can replace them. A change moves seeded
p-values. Penalties are in units of -2 log likelihood at T = 100.

Four could be switched off at no measured cost in size or power, and stay only because released p-values
depend on them: PULSE_PENALTY, SPIKE_PENALTY, LEAST_SCALE_REACH and DAMPING_KURTOSIS_POWER.
"""

# A shorter series is given uncorrelated errors.
SHORTEST_MODELLED = 16

# Penalties of AR(1) or MA(1), of AR(2) and of ARMA(1,1) errors. The last two grow with log T.
ONE_COEFFICIENT_PENALTY = 2.0
AR2_PENALTY = 4.5
ARMA_PENALTY = 7.5

# Penalties of the stationary models that compete under a unit-root null: Dickey-Fuller regressions with no
# lagged difference, and with one.
STATIONARY_PENALTY = 6.0
STATIONARY_WITH_LAG_PENALTY = 12.0
# Below T = 100 a negative moving average easily passes for stationarity, so both rise by this much for each
# unit of log(100 / T), up to the cap.
SHORT_SAMPLE_PENALTY = 3.0
SHORT_SAMPLE_PENALTY_CAP = 1.7

# What Fourier terms must explain before the null has them.
FOURIER_PENALTY = 8.0
# A Fourier unit-root test's alternative is a stationary series around such terms. Left in the errors, a
# moderate one would pass for a random walk under noise, so there they cost less, and least with a
# stationary model.
UNIT_ROOT_FOURIER_PENALTY = 2.0
STATIONARY_FOURIER_PENALTY = 0.25

# Under a unit root the long-run gain is at least the smaller of the cap and the scale over √T.
LEAST_GAIN_SCALE = 4.0
LEAST_GAIN_CAP = 0.5
# Long and seasonal lags lower the gain without making the series look stationary, so they may go down to
# this share of that bound.
LONG_LAG_GAIN_SHARE = 0.5
# Under a stationary null the gain is at most the scale times T to the power.
MOST_GAIN_SCALE = 0.7
MOST_GAIN_POWER = 0.4

# A long autoregression has up to two years of months and one lag more, if the sample is long enough.
MOST_LAGS = 25
OBSERVATIONS_PER_LAG = 6

# Seasons must reach this normal score, which chance passes about one time in a thousand for each period.
SEASONAL_SCORE = 3.2

# Robust estimates clip values at this multiple of the mean absolute value: 3.2 standard deviations.
CLIP = 4.0
# The preliminary fit clips at this multiple of the ninth decile of absolute values: 6.6 standard deviations.
GROSS_CLIP = 4.0

# An outlier is further than this many local standard deviations from zero.
OUTLIER_THRESHOLD = 4.6
# An outlier counts as an ordinary shock unless a pulse, or a spike, lowers the sum of squared standardised
# shocks by this much more than an ordinary shock would.
PULSE_PENALTY = 2.0
SPIKE_PENALTY = 8.0

# The moving standard deviation reaches this multiple of √T to each side, and at least so many dates.
SCALE_REACH = 0.5
LEAST_SCALE_REACH = 4
# It is at least this share of the overall one.
LEAST_SCALE = 0.1
# It is flat unless its variance exceeds this multiple of what chance gives.
SCALE_SHRINKAGE = 2.0

# The share of a draw's chance autocorrelation that is taken out, at most.
DAMPING = 0.7
# With a negative moving average there is no damping up to T = 100, and all of it from this length.
FULL_DAMPING_LENGTH = 400
# Heavy tails multiply the damping by 3 / kurtosis to this power.
DAMPING_KURTOSIS_POWER = 2.0

# The rest decide `errors_doubtful`, and no p-value.

# Serial correlation must beat uncorrelated errors by this much, beyond its penalty.
CORRELATION_EVIDENCE = 3.5
# A negative moving average is considered too if it is within this much of the best model.
NEGATIVE_MA_MARGIN = 3.0
# The error in the log of the long-run variance that about doubles or halves a test's size.
MATERIAL_ERROR_WITH_LAGS = 0.16
MATERIAL_ERROR_WITH_BANDWIDTH = 0.12
# A lag search reliably keeps a lag whose squared t ratio is expected to pass this.
RELIABLE_SQUARED_T = 4.0

# Changing variance needs a range of the cumulative sum of squares that a Brownian bridge passes about one
# time in fifty, and that is at least this share of the total.
BRIDGE_RANGE = 1.85
LEAST_VARIANCE_IMBALANCE = 0.15

# An outlier's square must pass 2 log(this × T), as the largest of T normals does about one time in a hundred.
OUTLIER_RARITY = 30
# It must also hold this share of the sum of squares. A search for a break is drawn to smaller ones.
OUTLIER_SHARE = 0.15
OUTLIER_SHARE_IN_SEARCH = 0.03
