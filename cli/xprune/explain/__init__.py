"""Tell what a step of a saved run did and why, or write a page on which to step through it."""
