"""One function a test, such as `cvgen.adf`."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from cvgen.api.routines.bierens import bierens
from cvgen.api.routines.bls import bls
from cvgen.api.routines.bounds import bounds, bounds_f, bounds_fx, bounds_t, fourier_adl
from cvgen.api.routines.breitung import breitung
from cvgen.api.routines.cd import cd
from cvgen.api.routines.chow_yamamoto import chow_yamamoto
from cvgen.api.routines.cips import cips
from cvgen.api.routines.ckp import ckp
from cvgen.api.routines.dfgls import dfgls
from cvgen.api.routines.dickey_fuller import adf, adf_z
from cvgen.api.routines.engle_granger import engle_granger
from cvgen.api.routines.fourier import fourier_adf, fourier_adf_f, fourier_gls, fourier_lm, fourier_lm_f
from cvgen.api.routines.gregory_hansen import gregory_hansen
from cvgen.api.routines.hadri import hadri
from cvgen.api.routines.hegy import hegy, hegy_f
from cvgen.api.routines.hlt import hlt
from cvgen.api.routines.johansen import johansen, johansen_max, johansen_trace
from cvgen.api.routines.kao import kao
from cvgen.api.routines.kpss import fourier_kpss, fourier_kpss_f, kpss
from cvgen.api.routines.kpss_break import kpss_break
from cvgen.api.routines.kss import kss
from cvgen.api.routines.lee_strazicich import lee_strazicich
from cvgen.api.routines.likelihood_ratio import lr
from cvgen.api.routines.llc import llc
from cvgen.api.routines.lnv import lnv
from cvgen.api.routines.lumsdaine_papell import lumsdaine_papell
from cvgen.api.routines.ng_perron import ers_pt, mpt, msb, mza, mzt
from cvgen.api.routines.pedroni import pedroni, pedroni_v
from cvgen.api.routines.perron import perron
from cvgen.api.routines.perron_1997 import perron_1997
from cvgen.api.routines.phi import phi1, phi2, phi3
from cvgen.api.routines.phillips_ouliaris import po, po_pu, po_pz, po_z
from cvgen.api.routines.phillips_perron import pp, pp_z
from cvgen.api.routines.pooled import fisher, ips
from cvgen.api.routines.saikkonen_lutkepohl import saikkonen_lutkepohl
from cvgen.api.routines.schmidt_phillips import schmidt_phillips
from cvgen.api.routines.sup_adf import gsadf, sadf
from cvgen.api.routines.sup_f import adf_breaks, sup_f, udmax
from cvgen.api.routines.westerlund import westerlund
from cvgen.api.routines.zivot_andrews import zivot_andrews

__all__ = [
    "adf",
    "adf_breaks",
    "adf_z",
    "bierens",
    "bls",
    "bounds",
    "bounds_f",
    "bounds_fx",
    "bounds_t",
    "breitung",
    "cd",
    "chow_yamamoto",
    "cips",
    "ckp",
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
    "hadri",
    "hegy",
    "hegy_f",
    "hlt",
    "ips",
    "johansen",
    "johansen_max",
    "johansen_trace",
    "kao",
    "kpss",
    "kpss_break",
    "kss",
    "lee_strazicich",
    "llc",
    "lnv",
    "lr",
    "lumsdaine_papell",
    "mpt",
    "msb",
    "mza",
    "mzt",
    "pedroni",
    "pedroni_v",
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
    "sup_f",
    "udmax",
    "westerlund",
    "zivot_andrews",
]
