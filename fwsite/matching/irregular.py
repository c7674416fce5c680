"""Where the spelling rules go wrong. `benchmarks/matching_sweep.py` shows such cases."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# These look like a form or a misspelling of a shorter word, and nearly always are not one.
WORDS_OF_THEIR_OWN = _words(
    """
    his its has was yes gas bus plus this thus news lens odds goods species chaos mrs ass
    ethics physics politics shes hes pis sos
    feed seed weed teed heed tweed wicked jagged rugged ragged crooked wretched naked
    sacred hatred pied wonted legged
    evening herring morning inning earring pudding ceiling during string darling
    adrenalin albumin bobbin builtin bulletin cardin charmin coffin collin dentin dustin elfin
    griffin hardin jerkin justin martin muffin pippin puffin quartz rankin robbin ruskin saladin
    spitz tannin violin within
    """
)

# The rules would give these the -ed and -ing of another word: united comes from unite.
NO_VERB_FORMS = _words(
    """
    unit ant bast bath breath cloth lath sheath swath teeth wreath loath past lung rang ting
    but cal gal mil pal pol sac doc hoc bloc sic tic rout his has was pas mas pis pus bas
    expos compos secret human
    """
)

# Forms that the rules give to two words and that belong to the other one: singed is from singe.
FORM_OF_ANOTHER = {"sing": "singed", "sky": "skied", "doe": "does"}

DOUBLES_IN_PLURAL = _words("bus gas dis bias focus plus quiz whiz fez")
