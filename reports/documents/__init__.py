"""The PDFs. Plain functions build a document as JSON, and one template lays it out."""
