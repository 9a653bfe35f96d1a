"""The window's language and number format, for the sentences that `model.plan` composes."""

from model.text.wording import Wording, isolated
from ui.text import figure, translated

WORDS = Wording(translated, figure, isolated)
