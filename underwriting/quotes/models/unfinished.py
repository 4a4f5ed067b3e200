from django.db import models
from django.utils import timezone

from tariffs.models import Product
from tariffs.rating.limits import MAX_NAME_LENGTH
from underwriting.accounts.models import User

MAX_KEY_LENGTH = 64


class UnfinishedForm(models.Model):
    """A quote form that its user has put aside as it stood. It need not price, and nobody else sees it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="unfinished_forms")
    key = models.CharField(max_length=MAX_KEY_LENGTH)  # the form's own, so that keeping it again replaces it
    product = models.ForeignKey(Product, models.CASCADE, related_name="+")
    policyholder = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    address = models.TextField()  # of its page
    posted = models.TextField()  # its fields, encoded as a browser sends them
    kept_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ("-kept_at",)
        constraints = [models.UniqueConstraint(fields=("user", "key"), name="unfinished_form_once")]

    def get_absolute_url(self) -> str:
        return f"{self.address}{'&' if '?' in self.address else '?'}resume={self.pk}"


class UploadedList(models.Model):
    """A file with a list, kept while its user looks at it on a form. Any server may get the form's next step."""

    user = models.ForeignKey(User, models.CASCADE, related_name="uploaded_lists")
    key = models.CharField(max_length=MAX_KEY_LENGTH)  # the form's own
    content = models.BinaryField()
    replaces = models.BooleanField()  # the form's own rows
    uploaded_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=("user", "key"), name="uploaded_list_once")]
