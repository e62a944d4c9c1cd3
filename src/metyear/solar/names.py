"""The names that `solar:` takes."""

TITLES = {
    "metyear": "metyear's cloud model",
    "ashrae": "the ASHRAE clear sky",
    "kimura-stephenson": "Kimura and Stephenson's model",
    "zhang-huang": "Zhang and Huang's model",
}

# "auto" keeps what was measured and uses "metyear" for the rest. The others replace it all.
MODELS = ("auto", *TITLES)
