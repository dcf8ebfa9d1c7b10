"""The Fourier KPSS tests run as the other Fourier tests do."""

from cvgen.families.unit_root.fourier.procedure import PROCEDURES as PROCEDURES
