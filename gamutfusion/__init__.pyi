# The public names. Editors and type checkers read this file, and `__init__.py` loads from it.

from .assessment.comparison import compare as compare
from .assessment.options import AssessmentOptions as AssessmentOptions
from .assessment.options import Limit as Limit
from .assessment.options import SimilarityOptions as SimilarityOptions
from .blending.job import blend as blend
from .blending.options import BlendOptions as BlendOptions
from .colour.builtin_profiles import builtin_profile as builtin_profile
from .conversion.colours import map_colours as map_colours
from .conversion.job import convert as convert
from .conversion.link import make_device_link as make_device_link
from .conversion.options import ColourOptions as ColourOptions
from .conversion.options import FusionOptions as FusionOptions
from .conversion.options import LinkOptions as LinkOptions
from .conversion.options import MappingOptions as MappingOptions
from .conversion.pipeline import fuse as fuse
from .conversion.pipeline import map_gamut as map_gamut
from .conversion.result import Conversion as Conversion
from .errors import InputError as InputError
from .files.options import ReadOptions as ReadOptions
from .files.picture import Picture as Picture
from .files.reader import read_picture as read_picture
from .pdf.job import convert_pdf as convert_pdf
from .pdf.options import PdfLimits as PdfLimits
from .pdf.options import PdfOptions as PdfOptions
from .pdf.options import PreflightOptions as PreflightOptions
from .pdf.preflight import preflight_pdf as preflight_pdf
from .press.press import Press as Press
from .press.press import load_press as load_press
from .qa.job import assess as assess
from .qa.job import measure as measure
from .studies.job import analyse_study as analyse_study
from .studies.options import StudyOptions as StudyOptions
from .visibility.job import simulate_visibility as simulate_visibility
from .visibility.options import VisibilityOptions as VisibilityOptions

__version__: str
