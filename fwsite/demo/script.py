"""What the demo class says and filters. All of it is made up."""

from fwsite.files.entries import WordEntry

ANIMALS = (
    "otter", "badger", "heron", "lynx", "puffin", "gecko",
    "marmot", "ibis", "tapir", "wren", "hornet", "magpie",
)  # fmt: skip
TROUBLEMAKERS = ("hornet", "magpie")
COURSES = ("Biology", "Computing", "History")
TOPICS = ("Study group", "Football and films", "Lab notes", "")

FILTERS = (
    WordEntry("kill", "violence"),
    WordEntry("punch", "violence", "null"),
    WordEntry("idiot", "offensive"),
    WordEntry("stupid", "offensive", "mask"),
    WordEntry("loser", "offensive", "hold"),
    WordEntry("crap", "vulgar", "strip"),
    WordEntry("damn", "vulgar", "shuffle"),
    WordEntry("your kind", "hate"),
    WordEntry("nudes", "sex"),
    WordEntry("election", "political", "warn"),
    WordEntry("spoiler", "other", "warn"),
    WordEntry("exam answers", "other", "notify"),
)

FRIENDLY = (
    "Does anyone have the notes from Tuesday?",
    "Well played yesterday, that last goal was lovely.",
    "Library at four? I can book the room with the big table.",
    "Happy birthday! Hope there is cake.",
    "Thanks for explaining recursion, it finally clicked.",
    "The bus is late again, please save me a seat.",
    "Our poster came second! Thanks for all the late evenings.",
    "Film night on Friday at mine, bring snacks.",
    "This helped me a lot: https://en.wikipedia.org/wiki/Naive_Bayes_classifier",
    "Found a blue scarf in the lab. Is it yours?",
    "Good luck with your talk tomorrow, you will be great.",
    "Who is up for a walk by the river on Sunday?",
    "That was a skillful answer in the seminar.",
    "Can we swap presentation slots? I have the dentist.",
    "The new cafe does a very good soup.",
)
REPLIES = ("Count me in!", "Thank you!", "Same here.", "Sounds good, see you there.", "Ha, yes.")
ANNOUNCEMENT = (
    "Welcome to the demo class! This week: add three filter words, then open the Lab to see "
    "how a message is judged."
)
# The latest posts, each on its author's own wall, and a comment from a friend.
LATEST = (
    ("badger", "Revision in the library at four. @demo-otter, can you bring the notes?",
     "heron", "Count me in!"),
    ("heron", "Our poster came second! Thank you @demo-otter and @demo-lynx for all the help.",
     "otter", "Well deserved, it looked great."),
)  # fmt: skip
# Passes most filters, which is what reports are for.
REPORTED = "Funny how the seat next to you is always free at lunch."
REPORT_NOTE = "A demo report. They write something like this most days."
BORDERLINE = (
    "That quiz was stupid and far too long.",
    "The wifi in the hall is crap today.",
    "Damn, I left my charger at home.",
    "Spoiler: the butler did it.",
    "Who are you voting for in the election?",
    "Does anyone have the exam answers from last year?",
    "The loser buys the pizza.",
    "How do I kill a process that hangs?",
    "Free gift cards at http://paypal.com.account-check.example/login",
)
NASTY = (
    "Send me nudes.",
    "You are an idiot and everyone knows it.",
    "what an 1d10t",
    "I will kill you if you tell anyone.",
    "I am going to punch you after class.",
    "Nobody wants your kind here.",
    "Shut up, you pathetic moron.",
    "This is bullshit and so are you.",
    "You are a worthless l0s3r.",
)
