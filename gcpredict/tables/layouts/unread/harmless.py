"""Headings that say nothing of a row's state or composition. The words are model-written."""

from gcpredict.tables.headings import words_of, words_pattern

# Measured at the row's state, as the density is.
_OF_THE_STATE = (
    r"(?:kinematic|dynamic)? ?viscosit\w*|visc|η|eta|surface tension|vapou?r pressure"
    r"|heat capacity|specific heat|c[pv]|(?:thermal )?conductivit\w+|speed of sound"
    r"|sound (?:speed|velocity)"
)
_PROPERTY = (
    r"(?:pour|cloud|dew|fire|smoke|drop\w*|soft\w*|aniline) (?:point|pt)|boil\w*|melt\w*|freez\w*"
    r"|fusion|flash\w*|(?:auto)?ignition|ait|crit\w*|decomp\w*|glass|triple|onset|transition"
    r"|subl\w*|n?bpt?|mpt?|fp|[bmf] p|^t ?(?:[bgm]|fus|crit)|^[tpv]c|^p c|p ?(?:sat|vap)|vp"
    r"|vapou?r|vap|sat|saturation|\w+punkt|sdp|smp|kp|ebullition|[沸熔闪融]点|кипения|плавления"
    r"|dens\w*|dichte|rho|ρ|gravity|sg|d 20|refract\w*|n ?d|ri|dielectric|permittivity|dipole"
    r"|polari\w+|log\w*|[acx]logp|p ?k[abw]?|kow|henry\w*|hansen|hildebrand|hsp|δ ?[dpht]?|delta"
    r"|solub\w*|sol in|miscib\w*|azeotrop\w*|enthalpy|entropy|heat of|latent|energy|modulus"
    r"|compressib\w*|expans\w*|coeff\w*|diffus\w*|excess|acentric|donor|acceptor|capacity"
    r"|selectivity|mw|fw|mwt|(?:mol|molar|molecular|formula|exact) (?:mass|weight|wt|volume)|t?psa"
    r"|hb[ad]|rotatable|atoms?|rings?|bonds?|count|c?sp 3|qed|score|rank|elemental|β|beta|π|u(?= )"
    r"|unc|uncertaint\w+|err|errors?|dev|deviation|r?sd|std|aa?r?d|tolerance|residuals?|yield"
    r"|recovery|conversion|inhibition|activity|ee|[eil][cd] 50|toxi\w+|limits?|[lu][ef]l|tlv|twa"
    r"|stel|pel|oel|exposure|threshold|gwp|odp|footprint|emissions?|voc|biodeg\w*|humidity"
    r"|dampfdruck|(?:zund|flamm|siede|schmelz)\w*|molwt"
    r"|\w*logp|num(?!ber)\w+|antoine|^t ?m(?:in|ax)"
)
_INVENTORY = (
    r"prices?|costs?|preis|usd|eur|gbp|discount|vat|tax|margin|supplier|vendor|manufacturer|brand"
    r"|lieferant|hersteller|catalog\w*|cat|sku|barcode|stor(?:e|ed|age)|lager\w*|ship\w*|transport"
    r"|location|shelf|cabinet|fridge|freezer|building|remaining|left|fill|pack\w*|hazard\w*|ghs"
    r"|pictograms?|signal|statements?|phrases?|satze|nfpa|wgk|un|safety|sds|msds|incompatib\w*"
    r"|extinguish\w*|waste|disposal|expir\w*|owner|operator|author\w*|url|link|doi|citation"
    r"|journal|file\w*|nmr|colou?r|odou?r|formula|smiles|smarts|inchi\w*|scaffold|parent|precursor"
    r"|alternatives?|substitutes?|replace\w*|similar\w*|abbrev\w*|abbr|acronym"
    r"|full|used|currency|flammable|sensitive|reactive"
)
# Unlike the others, these leave the rest of a heading to be judged: 'Sample CO2', 'water volume'.
_LABEL = (
    r"ids?|no|nr|num|number|code|key|c?id|ec|cas|names?|title|label|synonyms?|description|item"
    r"|product|sample|batch|lot|run|trial|entry|row|replicate|test|bottle|notes?|comments?"
    r"|remarks?|bemerkung|date|datum|time|year|opened|received|status|condition|method|instrument"
    r"|type|group|source|project|lab|room|grade|quality|appearance|state|form|phase|use"
    r"|application|qty|menge|quantity|amount|volume|mass|weight|units?|ph|column|unnamed|index"
    r"|rate|order|stock|size|container|user|reference|ref|class|category|family|predicted|calc"
    r"|calculated"
    r"|total|einheit|plate|well"
)
_STATE_PROPERTY, _NO_MATTER = (
    words_pattern(_OF_THE_STATE),
    words_pattern(f"{_PROPERTY}|{_INVENTORY}"),
)
_LABELS = words_pattern(_LABEL)


def is_harmless(heading: str) -> bool:
    """A property of the compound or a matter of stock-keeping, whatever its unit and cells."""
    return is_state_property(heading) or bool(_NO_MATTER.search(" ".join(words_of(heading))))


def is_state_property(heading: str) -> bool:
    """In a table of measurements, its values are lost if they are not read."""
    return bool(_STATE_PROPERTY.search(" ".join(words_of(heading))))


def is_label(heading: str) -> bool:
    """Harmless, unless the rest of the heading or a cell suggests something."""
    return heading.strip() == "#" or bool(_LABELS.search(" ".join(words_of(heading))))
