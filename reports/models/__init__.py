from reports.models import documents, quantities

__all__ = ["documents", "quantities"]
