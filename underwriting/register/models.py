from django.db import models

from underwriting.quotes.models import Quote


class WordEnding(models.Model):
    """The search index. Any part of a word begins one of its endings, so an ordinary B-tree finds it.

    It is bytes, which both databases order alike whatever their locale.
    """

    quote = models.ForeignKey(Quote, models.CASCADE, related_name="+")
    ending = models.BinaryField()

    class Meta:
        indexes = [models.Index(fields=("ending", "quote"), name="quote_by_word_ending")]
