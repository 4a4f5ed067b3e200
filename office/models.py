"""The digests of frozen rows. `office.seals` writes and checks them."""

from django.db import models

from office.freezing import Freeze


class Seal(models.Model):
    """The digest of one row, taken in the transaction that froze it."""

    table = models.CharField(max_length=63)
    row_id = models.BigIntegerField()
    digest = models.CharField(max_length=64, blank=True)  # empty where an upgrade found a row with no seal

    class Meta:
        constraints = [models.UniqueConstraint(fields=("table", "row_id"), name="row_sealed_once")]

    @classmethod
    def freeze(cls) -> Freeze:
        return Freeze(sealed=False)


class SealedTable(models.Model):
    """The rule by which a table's rows were sealed. An upgrade checks them by it, since its own rule may differ."""

    name = models.CharField(max_length=63, primary_key=True)
    condition = models.TextField()  # SQL that is true of a frozen row
    spare = models.JSONField(default=list)  # the columns that a digest leaves out

    @classmethod
    def freeze(cls) -> Freeze:
        return Freeze(sealed=False)
