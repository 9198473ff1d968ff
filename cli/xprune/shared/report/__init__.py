"""What the pages of `--report` share. Commands import it only when they write a page."""
