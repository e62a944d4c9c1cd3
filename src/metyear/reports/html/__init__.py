"""Self-contained pages: a report for each site, and an index of them all."""

from metyear.reports.html.index import index_page
from metyear.reports.html.report import site_report
from metyear.reports.html.site import SiteReport

__all__ = ["SiteReport", "index_page", "site_report"]
