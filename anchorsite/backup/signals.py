from django.dispatch import Signal

# Sent in the transaction that brought old rows in: a backup's, or with `project_id` an archive's.
restored = Signal()
