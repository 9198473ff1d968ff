SMALL = "avalanche:40"


def audit(xprune, engine, *arguments):
    """The exit status and the run of one of the black boxes."""
    ended = xprune("audit", *arguments, "--engine", f"black_boxes.py:{engine}", "--json")
    return ended.status, ended.json["runs"][0]
