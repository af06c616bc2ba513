"""The course as a static site, with the solver in the browser."""
