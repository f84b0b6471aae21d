from designs.models import InProject


class Import(InProject):
    def __str__(self) -> str:
        return str(self.pk)
