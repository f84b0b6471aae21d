from reports.models import calculations, documents, quantities

__all__ = ["calculations", "documents", "quantities"]
