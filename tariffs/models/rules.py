"""Rules that decline, refer or warn."""

from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from office.i18n import localize
from office.model_fields import Bilingual, in_english, in_russian
from tariffs.models.parts import CodedPart, Part
from tariffs.models.products import Version
from tariffs.models.risks import Risk
from tariffs.rating.limits import MAX_FORMULA_LENGTH
from tariffs.rating.operations import RuleAction


class Rule(CodedPart):
    ACTIONS: ClassVar = {
        RuleAction.DECLINE.value: _("decline the quote"),
        RuleAction.REFER.value: _("refer it to a senior"),
        RuleAction.WARN.value: _("warn the underwriter"),
    }

    version = models.ForeignKey(Version, models.CASCADE, related_name="rules", verbose_name=_("tariff version"))
    when = models.CharField(_("when"), max_length=MAX_FORMULA_LENGTH)
    action = models.CharField(_("what to do"), max_length=10, choices=ACTIONS)
    message_ru = models.TextField(in_russian(_("message")))
    message_en = models.TextField(in_english(_("message")), blank=True)
    risks: "models.ManyToManyField[Risk, RuleRisk]" = models.ManyToManyField(
        Risk, through="RuleRisk", related_name="+", blank=True, verbose_name=_("risks")
    )

    message = Bilingual()

    class Meta(CodedPart.Meta):
        verbose_name = _("rule")
        verbose_name_plural = _("rules")
        constraints = [models.UniqueConstraint(fields=("version", "code"), name="rule_code_once")]

    def __str__(self) -> str:
        return localize(self.message) or self.code


class RuleRisk(Part):
    """Limits a rule to a risk. A rule with no such row is tried for every risk."""

    version_path = "rule__version"

    rule = models.ForeignKey(Rule, models.CASCADE, related_name="risk_links", verbose_name=_("rule"))
    risk = models.ForeignKey(Risk, models.RESTRICT, related_name="+", verbose_name=_("risk"))

    class Meta:
        ordering = ("pk",)
        verbose_name = _("limit to a risk")
        verbose_name_plural = _("limits to risks")
        constraints = [models.UniqueConstraint(fields=("rule", "risk"), name="rule_risk_once")]

    def __str__(self) -> str:
        return str(self.risk)
