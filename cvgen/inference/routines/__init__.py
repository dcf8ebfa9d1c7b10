"""One function a test, such as `cvgen.adf`."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from cvgen.inference.routines.bierens import bierens
from cvgen.inference.routines.bls import bls
from cvgen.inference.routines.bounds import bounds_f, bounds_t, fourier_adl
from cvgen.inference.routines.bubbles import gsadf, sadf
from cvgen.inference.routines.chow_yamamoto import chow_yamamoto
from cvgen.inference.routines.cips import cips
from cvgen.inference.routines.dfgls import dfgls
from cvgen.inference.routines.dickey_fuller import adf, adf_z
from cvgen.inference.routines.engle_granger import engle_granger
from cvgen.inference.routines.fourier import fourier_adf, fourier_adf_f, fourier_gls, fourier_lm, fourier_lm_f
from cvgen.inference.routines.gregory_hansen import gregory_hansen
from cvgen.inference.routines.hegy import hegy, hegy_f
from cvgen.inference.routines.johansen import johansen_max, johansen_trace
from cvgen.inference.routines.kpss import fourier_kpss, fourier_kpss_f, kpss
from cvgen.inference.routines.kss import kss
from cvgen.inference.routines.lee_strazicich import lee_strazicich
from cvgen.inference.routines.lnv import lnv
from cvgen.inference.routines.lumsdaine_papell import lumsdaine_papell
from cvgen.inference.routines.ng_perron import ers_pt, mpt, msb, mza, mzt
from cvgen.inference.routines.perron import perron
from cvgen.inference.routines.perron_1997 import perron_1997
from cvgen.inference.routines.phi import phi1, phi2, phi3
from cvgen.inference.routines.phillips_ouliaris import po, po_pu, po_pz, po_z
from cvgen.inference.routines.phillips_perron import pp, pp_z
from cvgen.inference.routines.pooled import fisher, ips
from cvgen.inference.routines.saikkonen_lutkepohl import saikkonen_lutkepohl
from cvgen.inference.routines.schmidt_phillips import schmidt_phillips
from cvgen.inference.routines.zivot_andrews import zivot_andrews

bounds = bounds_f

__all__ = [
    "adf",
    "adf_z",
    "bierens",
    "bls",
    "bounds",
    "bounds_f",
    "bounds_t",
    "chow_yamamoto",
    "cips",
    "dfgls",
    "engle_granger",
    "ers_pt",
    "fisher",
    "fourier_adf",
    "fourier_adf_f",
    "fourier_adl",
    "fourier_gls",
    "fourier_kpss",
    "fourier_kpss_f",
    "fourier_lm",
    "fourier_lm_f",
    "gregory_hansen",
    "gsadf",
    "hegy",
    "hegy_f",
    "ips",
    "johansen_max",
    "johansen_trace",
    "kpss",
    "kss",
    "lee_strazicich",
    "lnv",
    "lumsdaine_papell",
    "mpt",
    "msb",
    "mza",
    "mzt",
    "perron",
    "perron_1997",
    "phi1",
    "phi2",
    "phi3",
    "po",
    "po_pu",
    "po_pz",
    "po_z",
    "pp",
    "pp_z",
    "sadf",
    "saikkonen_lutkepohl",
    "schmidt_phillips",
    "zivot_andrews",
]
