"""What planners call the lists, in the languages most often met."""

import re
import unicodedata
from functools import lru_cache

from model.text.names import name_key

LIST_WORDS = {
    "product": "product products sku skus item items article articles part model artikel produkt erzeugnis produit "
    "reference ref producto articulo prodotto articolo produto artigo محصول کالا",
    "plant": "plant plants site sites factory factories location facility works warehouse depot werk werke standort "
    "betrieb usine planta fabrica stabilimento fabriek vestiging locatie کارخانه",
    "level": "level levels grade crew role job skill position team qualifikation lohngruppe gruppe rolle funktion "
    "equipe poste qualification puesto mansione functie",
    "period": "period periods month months week weeks quarter date monat woche kw quartal periode datum zeitraum mois "
    "semaine trimestre mes semana periodo fecha mese settimana data maand ماه دوره",
    "scenario": "scenario scenarios szenario szenarien escenario cenario سناریو",
    "rival": "rival rivals competitor competitors competition wettbewerber wettbewerb konkurrent konkurrenz "
    "mitbewerber concurrent concurrence competidor competencia concorrente concorrenza رقیب",
    "machine": "machine machines line lines resource workcentre workcenter equipment linie linien maschine maschinen "
    "anlage arbeitsplatz ligne linea maquina macchina lijn خط",
    "input": "input ingredient component komponente zutat composant componente ingrediente",
}
"""By the heading of the list's column in a case's files."""
CODE_WORDS = frozenset(
    ["sku", "code", "id", "no", "nr", "number", "num", "nummer", "ref", "reference", "codigo", "codice", "cod", "کد"]
)
NAME_WORDS = frozenset(
    [
        "name",
        "description",
        "desc",
        "text",
        "bezeichnung",
        "beschreibung",
        "nom",
        "designation",
        "libelle",
        "nombre",
        "descripcion",
        "nome",
        "descrizione",
        "descricao",
        "naam",
        "omschrijving",
        "نام",
    ]
)
YEAR_WORDS = frozenset(["year", "yr", "jahr", "annee", "an", "ano", "anno", "jaar", "سال"])

_LIST_OF = {word: key for key, words in LIST_WORDS.items() for word in words.split()}
_FILLERS = frozenset(
    ["of", "the", "de", "du", "del", "di", "production", "producing", "starting", "start", "ending", "main", "our", "n"]
)
_JOINED = re.compile(r"\bwork cent(?=re|er)")


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """In lower case and without accents, with % as a word."""
    letters = unicodedata.normalize("NFKD", name_key(text))
    plain = _JOINED.sub("workcent", "".join(letter for letter in letters if not unicodedata.combining(letter)))
    return tuple(re.findall(r"[^\W\d_]+|[0-9]+|%", plain))


def list_named(heading: str) -> str | None:
    """The list whose names a column with this heading holds: plant for Site, product for Artikelnummer."""
    words = [_without_ending(word) for word in words_of(heading)]
    lists = {_LIST_OF.get(word) for word in words if word in _LIST_OF or word not in CODE_WORDS | NAME_WORDS | _FILLERS}
    return lists.pop() if len(lists) == 1 else None


def _without_ending(word: str) -> str:
    stems = (word.removesuffix(ending) for ending in CODE_WORDS | NAME_WORDS)
    return next((stem for stem in stems if stem in _LIST_OF), word)
