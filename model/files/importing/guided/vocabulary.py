"""What the words of a heading mean, in English, German, French, Spanish, Italian, Dutch and Portuguese."""

import re
from dataclasses import dataclass
from functools import lru_cache

from model.text.dates import month_number
from model.text.list_words import LIST_WORDS, words_of
from model.text.numbers import currency_shown

# A word may have several meanings at once: Stundenlohn is a wage, and by the hour.
_WORDS = {
    "forecast": "forecast forecasts fcst demand prognose absatz bedarf nachfrage prevision previsions previsiones "
    "demande demanda pronostico previsione previsioni domanda vraag previsao",
    "plan": "plan planned planning budget planung expected",
    "sales": "sales selling sell sale verkauf vk vente ventes venta ventas vendita vendite verkoop vendas venda pvp",
    "price": "price prices pricing preis preise prix tarif tarifs precio precios prezzo prezzi prijs prijzen preco "
    "precos pvp listino rrp msrp asp pricelist",
    "list": "wholesale trade list listen liste lista net netto catalogue tarifa",
    "cost": "cost costs kosten cout couts coste costes costo costos costi custo custos cogs kostprijs revient",
    "making": "production manufacturing variable direct standard herstell herstellung produktion fertigung fabrication "
    "produccion produzione process processing run cycle routing bearbeitung variabel takt",
    "material": "material materials raw ingredients rohstoff rohstoffe matiere matieres premiere premieres materia "
    "materias prima primas materiale materiali materie prime grondstof grondstoffen packaging packing verpackung "
    "emballage envase embalaje imballaggio verpakking embalagem energy energie energia",
    "purchase": "purchase purchasing buying einkauf ek achat compra acquisto inkoop",
    "quantity": "qty quantity quantities units unit volume volumes pcs pieces piece each ea amount menge stuck stk "
    "einheit einheiten anzahl quantite qte unite unites unitaire cantidad unidad unidades unitario "
    "quantita pezzi pezzo "
    "aantal stuks stuk quantidade usage",
    "measure": "can cans case cases kg litre litres liter liters hl tonne tonnes ton tons tonnen pallet pallets box "
    "boxes bottle bottles carton cartons pack packs bag bags pair pairs kasten kisten flaschen cajas caja",
    "time": "time times zeit zeiten temps tiempo tempo tijd",
    "time hour": "h hr hrs hour hours std stunde stunden heure heures hora horas ora ore uur uren",
    "time minute": "mins minute minutes minuten minuto minutos minuti",
    "time second": "sec secs second seconds sek sekunden secondes segundos secondi",
    "hourly": "hourly horaire horario orario",
    "hourly wage": "stundenlohn stundensatz uurloon",
    "day": "day days daily tag tage tagen jour jours dia dias giorni giorno dag dagen",
    "week": "week weeks weekly wk wks woche wochen semaine semaines hebdomadaire semana semanas semanal settimana "
    "settimane weken",
    "month": "month months monthly mth mo monat monate monatlich mois mensuel mensuelle mes meses mensual mese mesi "
    "mensile maand maanden mensal",
    "quarter": "quarter quarterly quartal trimestre",
    "year": "year yearly annual annum yr pa jahr jahres jahrlich an annuel annuelle ano anual anno annuo jaar",
    "percent": "% percent percentage pct prozent pourcentage porcentaje",
    "speed": "speed throughput output leistung cadence velocidad velocita",
    "rate": "rate rates satz taux tasa",
    "labour": "hombre homme uomo labour labor man manual assembly arbeit personal oeuvre œuvre main mano "
    "obra manodopera arbeid",
    "working": "working regular normal contract contracted paid work travail trabajo lavoro",
    "heads": "heads headcount workers worker employees employee staff fte ftes people operators crew workforce person "
    "head mitarbeiter kopfe personen effectif effectifs ouvriers salaries trabajadores empleados operarios plantilla "
    "addetti operai dipendenti medewerkers funcionarios",
    "wage": "wage wages salary pay lohn gehalt entgelt salaire salario sueldo stipendio loon salaris",
    "overtime": "overtime ot uberstunden mehrarbeit supplementaires sup extra extras straordinario straordinari "
    "overwerk",
    "premium": "premium zuschlag majoration recargo maggiorazione toeslag",
    "hire": "hire hiring recruitment recruiting einstellung embauche contratacion assunzione",
    "fire": "fire firing redundancy layoff lay severance entlassung abfindung kundigung licenciement despido "
    "licenziamento",
    "stock": "unrestricted "
    "stock stocks inventory hand onhand soh bestand bestande lager existencias inventario giacenza giacenze "
    "scorta scorte magazzino voorraad estoque",
    "now": "current today opening initial starting start beginning existing aktuell aktueller anfang actuel inicial "
    "iniziale attuale huidige",
    "safety": "safety buffer target sicherheit securite seguridad sicurezza veiligheid seguranca",
    "cover": "cover coverage reichweite couverture cobertura copertura",
    "holding": "holding carrying lagerung possession stockage almacenamiento almacenaje mantenimento",
    "holding cost": "lagerkosten lagerhaltungskosten",
    "storage": "storage space lagerkapazitat lagerplatz",
    "capacity": "capacity capacities available availability kapazitat kapazitaten verfugbar verfugbare capacite "
    "capacites disponible disponibles capacidad capacita disponibili capaciteit capacidade",
    "min": "minimum lowest floor smallest fewest mindest minimal minimo minima mini",
    "max": "max maximum highest ceiling limit allowed most hochst maximal maximo maxima massimo maxi",
    "batch": "batch lot moq los losgrosse lote lotto",
    "setup": "setup setups changeover changeovers rust reglage preparacion attrezzaggio omstel",
    "elasticity": "sensitivity "
    "elasticity elasticities elastizitat elasticite elasticidad elasticita elasticiteit elasticidade",
    "cross": "cross kreuz croisee cruzada incrociata",
    "probability": "probability likelihood chance prob wahrscheinlichkeit probabilite probabilidad probabilita kans",
    "change": "change uplift growth vs delta anderung veranderung abweichung variation variacion variazione",
    "factor": "factor multiplier index faktor facteur coefficient fattore",
    "commitment": "committed commitment commitments contracts vertrag vertrage contrats contratos",
    "outlook": "optimistic pessimistic upside downside best worst high low optimistisch pessimistisch hoch niedrig "
    "optimiste pessimiste optimista pesimista ottimistico pessimistico",
    "outlook base": "base baseline likely realistic basis realistisch realiste realista",
    "currency": "currency wahrung devise monnaie moneda valuta moeda",
    "made": "made make makes produced where hergestellt fabrique fabricado",
    "total": "total totals sum summe gesamt totale totaal",
    "past": "history historic historical actual actuals last previous prior old ly py ytd ist vorjahr historie "
    "historique realise historico anterior storico",
    "money": "revenue revenues turnover umsatz erlos ca chiffre ingresos facturacion fatturato omzet margin profit",
    "value": "value values wert werte valeur valor valore waarde",
    "thousands": "000 thousand thousands k tsd tausend teur keur milliers miles migliaia",
    "rival": LIST_WORDS["rival"],
    "machine": LIST_WORDS["machine"],
    "scenario": LIST_WORDS["scenario"],
    "customer": "customer customers client channel region market country kunde kanal vertrieb gebiet "
    "land cliente canal",
    "note": "note notes comment comments remark remarks source bemerkung kommentar anmerkung remarque "
    "commentaire notas",
    "": "sheet tabelle feuil hoja foglio blad data master stamm daten table export "
    "a of the in on at for by to and our own no number size off up s e n de d du des la le l el del di da von der "
    "im und et y en period periods periode periodo grosse product products sku item items artikel produkt produit "
    "producto plant plants site werk usine planta",
}
_MEANINGS: dict[str, set[str]] = {}
for _meanings, _words in _WORDS.items():
    for _word in _words.split():
        _MEANINGS.setdefault(_word, set()).update(_meanings.split())
_PER = {"per", "pro", "je", "par", "por", "al"}
_PHRASES = re.compile(r"\b(?:sum of|summe von|somme de|suma de)\b|(?<=best) case|(?<=worst) case|(?<=base) case", re.I)
_SPELLINGS = {
    r"set[- ]up": "setup",
    r"\b(?:excl?\.? vat|ex vat|ht|ohne mwst|sin iva)\b": "net",
    r"p\.a\.": "pa",
    r"\bstd\.? (?=cost)": "standard ",
    r"['’ ]000s?\b": " 000",
    "/": " per ",
}


@dataclass(frozen=True)
class Sense:
    meanings: frozenset[str]
    unknown: tuple[str, ...]
    """The words that were not understood. They may change everything, as in “transfer price”."""
    measures: frozenset[str]
    """What is counted, where it says: cans, kg."""


@lru_cache(maxsize=4096)
def sense_of(text: str) -> Sense:
    meanings, unknown, measures = set[str](), [], set()
    for sign in re.findall(r"\b[A-Z]{3}\b|[^\w\s]", text):
        if currency_shown(sign) == sign:
            meanings.add("in money")
            text = text.replace(sign, " ")
    text = _PHRASES.sub(" ", text)
    for pattern, spelling in _SPELLINGS.items():
        text = re.sub(pattern, spelling, text, flags=re.IGNORECASE)
    words = words_of(text)
    for n, word in enumerate(words):
        found = _meanings_of(word)
        if word == "min":
            found = {"min"} if n == 0 and len(words) > 1 and words[1] not in _PER else {"time", "minute"}
        if found is None:
            is_date = re.fullmatch("20[0-9]{2}", word) or month_number(word)
            unknown += [] if word in _PER or is_date else [word]
            continue
        if "measure" in found:
            measures.add(word.removesuffix("s"))
            found = {"quantity"}
        if n and words[n - 1] in _PER and "time" in found:
            found = {"hourly"} if "hour" in found else {"per minute"}
        meanings |= found
    return Sense(frozenset(meanings), tuple(unknown), frozenset(measures))


def _meanings_of(word: str) -> set[str] | None:
    """A compound such as Verkaufspreis has the meanings of its parts."""
    if word in _MEANINGS:
        return _MEANINGS[word]
    for split in range(len(word) - 3, 1, -1) if len(word) < 40 else ():
        first, rest = word[:split], word[split:]
        if first in _MEANINGS and (split > 2 or first in ("vk", "ek")):
            for tail in (rest, rest.removeprefix("s"), rest.removeprefix("n")):
                if len(tail) > 2 and (found := _meanings_of(tail)) is not None:
                    return _MEANINGS[first] | found
    return None
