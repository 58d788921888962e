"""The JavaScript decoder, and the page that `fic view` builds around it."""
