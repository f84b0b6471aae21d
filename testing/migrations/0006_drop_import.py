from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("testing", "0005_works")]

    operations = [migrations.DeleteModel(name="Import")]
