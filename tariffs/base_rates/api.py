"""`POST base-rates/`."""

from typing import Any

from drf_spectacular.utils import OpenApiExample, PolymorphicProxySerializer, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from office.api.errors import error_responses
from office.api.fields import DecimalInputField, DecimalStringField
from office.api.parsers import request_body
from office.i18n import localize
from office.text import plain, round_half_up
from office.text.figures import SHOWN_DECIMALS
from tariffs.actuarial.analysis import Analysis, RateAnalysis, TrendAnalysis
from tariffs.actuarial.reconciliation import Verdict, reconcile
from tariffs.actuarial.statistics import MAX_CONTRACTS
from tariffs.api.calculations import WarningSerializer
from tariffs.base_rates.requests import read_history, read_statistics
from tariffs.models.risks import YEARLY_FIGURES


def _optional(help_text: str) -> DecimalInputField:
    return DecimalInputField(help_text=help_text, required=False, allow_null=True)


class PerilSerializer(serializers.Serializer[Any]):
    probability = _optional("q, above 0 and below 1. Or give `claims` and `exposure`.")
    claims = serializers.IntegerField(min_value=0, required=False, allow_null=True)
    exposure = _optional("In contract-years.")
    payout_ratio = _optional("r, the mean payout over the mean sum insured. Or give `mean_payout` and `mean_sum`.")
    mean_payout = _optional("In the unit of `mean_sum`.")
    mean_sum = _optional("The mean sum insured.")
    payout_deviation = _optional("The standard deviation of a payout, where it is known. Needs `mean_sum`.")


class StatisticsSerializer(serializers.Serializer[Any]):
    contracts = serializers.IntegerField(min_value=1, max_value=MAX_CONTRACTS, help_text="n")
    quantile = DecimalInputField(help_text="α, above 0.")
    load = DecimalInputField(help_text="f, in per cent of the gross rate: at least 0 and below 100.")
    printed_gross = _optional("A gross rate to reconcile with the statistics. Its decimals count.")
    perils = PerilSerializer(many=True, allow_empty=False)


def _years(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=DecimalInputField(), help_text=help_text, required=False)


class LossHistorySerializer(serializers.Serializer[Any]):
    loss_ratios = _years("Payouts per 100 roubles insured in each of 3 to 6 years, the earliest first.")
    yearly_sums = _years("With `yearly_payouts`, in place of `loss_ratios`.")
    yearly_payouts = _years("One for each of `yearly_sums`.")
    guarantee = DecimalInputField(help_text="γ: 0.8, 0.9, 0.95, 0.975 or 0.99.")
    load = DecimalInputField(help_text="f, in per cent of the gross rate.")
    printed_gross = _optional("A gross rate to reconcile with the years.")


class BaseRateSerializer(serializers.Serializer[Any]):
    basic = DecimalStringField(help_text="To, in per cent of the sum insured.")
    risk_loading = DecimalStringField(help_text="Tr")
    net = DecimalStringField(help_text="Tn")
    gross = DecimalStringField(help_text="Tb")
    warnings = WarningSerializer(many=True, help_text="The only code is `few_claims`.")
    exact_guarantee = DecimalStringField(
        help_text="For one peril: the chance that net premiums cover the claims.", required=False
    )
    verdict = serializers.ChoiceField([verdict.value for verdict in Verdict], required=False)


_EXAMPLE = {
    "contracts": 2000,
    "quantile": "1.645",
    "load": "30",
    "perils": [{"probability": "0.015", "mean_payout": "120000", "mean_sum": "800000"}],
    "printed_gross": "0.44",
}


class BaseRateView(APIView):
    @extend_schema(
        operation_id="base_rates_derive",
        summary="Derive a base rate by Methodology No. 1 or No. 2",
        request=PolymorphicProxySerializer("BaseRateRequest", [StatisticsSerializer, LossHistorySerializer], None),
        responses={200: BaseRateSerializer, **error_responses(400)},
        examples=[OpenApiExample("One peril", _EXAMPLE, request_only=True)],
    )
    def post(self, request: Request) -> Response:
        """Nothing is stored. The rates come to 10 decimals."""
        body = request_body(request)
        analysis: Analysis
        if body.keys() & set(YEARLY_FIGURES):
            history, printed = read_history(body)
            analysis = TrendAnalysis(history)
        else:
            statistics, printed = read_statistics(body)
            analysis = RateAnalysis(statistics)
        answer: dict[str, object] = {}
        for name in ("basic", "risk_loading", "net", "gross"):
            answer[name] = plain(round_half_up(getattr(analysis.rates, name), SHOWN_DECIMALS))
        answer["warnings"] = []
        if isinstance(analysis, RateAnalysis) and analysis.warning:
            answer["warnings"] = [{"code": "few_claims", "message": localize(analysis.warning)}]
        if isinstance(analysis, RateAnalysis) and analysis.guarantee is not None:
            answer["exact_guarantee"] = plain(analysis.guarantee)
        if printed is not None:
            answer["verdict"] = reconcile(analysis.statistics, printed).value
        return Response(answer)
