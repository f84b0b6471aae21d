"""How a page of an earlier subject shows a chart."""
