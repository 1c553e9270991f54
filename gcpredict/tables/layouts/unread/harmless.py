"""Headings that say nothing of a row's state or composition. The words are model-written."""

from gcpredict.tables.headings import words_of, words_pattern

# Measured at the row's state, as the density is.
_OF_THE_STATE = (
    r"(?:kinematic|dynamic)? ?viscosit\w*|visc|η|eta|surface tension|vapou?r pressure|heat capacity"
    r"|specific heat|c[pv]|(?:thermal )?conductivit\w+|speed of sound|sound (?:speed|velocity)"
)
_PROPERTY = (
    r"(?<!set )points?|pt|boil\w*|melt\w*|freez\w*|fusion|flash\w*|(?:auto)?ignition|ait"
    r"|crit\w*|decomp\w*|glass|triple"
    r"|onset|transition|subl\w*|n?bpt?|mpt?|fp|[bmf] p|^t ?(?:[bgm]|fus|crit)"
    r"|^[tpv]c|^p c|p ?(?:sat|vap)|vp|vapou?r|vap|sat|saturation|\w+punkt|sdp|smp|kp|ebullition"
    r"|[沸熔闪融]点|кипения|плавления|dens\w*|dichte|rho|ρ|gravity|sg|d 20|refract\w*|n ?d|ri|index"
    r"|dielectric|permittivity|dipole|polari\w+|log\w*|[acx]logp|p ?k[abw]?|kow|henry\w*|hansen"
    r"|hildebrand|hsp|δ ?[dpht]?|delta|solub\w*|sol in|miscib\w*|azeotrop\w*|enthalpy|entropy|heat"
    r"|energy|modulus|compressib\w*|expans\w*|coeff\w*|diffus\w*|excess|acentric|donor|acceptor"
    r"|capacity|selectivity|rate|mw|fw|mwt"
    r"|(?:mol|molar|molecular|formula|exact) (?:mass|weight|wt|volume)"
    r"|t?psa|hb[ad]|rotatable|atoms?|rings?|bonds?|count|c?sp 3|qed|score|rank|elemental|β|beta|π"
    r"|u(?= )|unc|uncertaint\w+|err|errors?|dev|deviation|r?sd|std|aa?r?d|tolerance|residuals?"
    r"|yield|recovery|conversion|inhibition|activity|ee|[eil][cd] 50|toxi\w+|limits?|[lu][ef]l|tlv"
    r"|twa|stel|pel|oel|exposure|threshold|gwp|odp|footprint|emissions?|voc|biodeg\w*|humidity"
    r"|predicted|calc|calculated"
)
_INVENTORY = (
    r"prices?|costs?|preis|usd|eur|gbp|discount|vat|tax|margin|supplier|vendor|manufacturer|brand"
    r"|lieferant|hersteller|catalog\w*|cat|sku|barcode|order|stor(?:e|ed|age)|lager\w*|ship\w*"
    r"|transport|location|shelf|cabinet|fridge|freezer|building|stock|remaining|left|fill|pack\w*"
    r"|size|container|hazard\w*|ghs|pictograms?|signal|statements?|phrases?|satze|nfpa|wgk|un|safety"
    r"|sds|msds|incompatib\w*|extinguish\w*|waste|disposal|expir\w*|owner|operator|user|author\w*"
    r"|url|link|doi|citation|reference|ref|journal|file\w*|nmr|class|category|family|colou?r|odou?r"
    r"|formula|smiles|smarts|inchi\w*|scaffold|parent|precursor|alternatives?|substitutes?|replace\w*"
    r"|similar\w*|abbrev\w*|abbr|acronym"
)
# Unlike the others, these leave the rest of a heading to be judged: 'Sample CO2', 'water volume'.
_LABEL = (
    r"ids?|no|nr|num|number|code|key|c?id|ec|cas|names?|title|label|synonyms?|description|item"
    r"|product|sample|batch|lot|run|trial|entry|row|replicate|test|bottle|notes?|comments?|remarks?"
    r"|bemerkung|date|datum|time|year|opened|received|status|condition|method|instrument|type|group"
    r"|source|project|lab|room|grade|quality|appearance|state|form|phase|use|application|qty|menge"
    r"|quantity|amount|volume|mass|weight|units?|ph|column|unnamed"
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
