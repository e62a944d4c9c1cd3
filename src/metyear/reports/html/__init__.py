"""Self-contained pages: a report for each site, and an index of them all."""

from metyear.reports.html.site import SiteReport

__all__ = ["SiteReport"]
