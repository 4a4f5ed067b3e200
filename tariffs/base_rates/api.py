from typing import Any

from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from office.api.errors import refusals
from office.api.fields import Figure, GivenFigure
from office.api.parsers import body_of
from office.i18n import localize
from office.text import plain, round_half_up
from office.text.figures import SHOWN_DECIMALS
from tariffs.actuarial.appraisal import Appraisal
from tariffs.actuarial.reconciliation import Verdict, reconcile
from tariffs.actuarial.statistics import MAX_CONTRACTS
from tariffs.api.calculations import WarningSerializer
from tariffs.base_rates.requests import read_statistics


def _optional(help_text: str) -> GivenFigure:
    return GivenFigure(help_text=help_text, required=False, allow_null=True)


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
    quantile = GivenFigure(help_text="α, above 0.")
    load = GivenFigure(help_text="f, in per cent of the gross rate: at least 0 and below 100.")
    printed_gross = _optional("A gross rate to reconcile with the statistics. Its decimals count.")
    perils = PerilSerializer(many=True, allow_empty=False)


class BaseRateSerializer(serializers.Serializer[Any]):
    basic = Figure(help_text="To, in per cent of the sum insured.")
    risk_loading = Figure(help_text="Tr")
    net = Figure(help_text="Tn")
    gross = Figure(help_text="Tb")
    warnings = WarningSerializer(many=True, help_text="The only code is `few_claims`.")
    exact_guarantee = Figure(help_text="For one peril: the chance that net premiums cover the claims.", required=False)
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
        summary="Derive a base rate by Methodology No. 1",
        request=StatisticsSerializer,
        responses={200: BaseRateSerializer, **refusals(400)},
        examples=[OpenApiExample("One peril", _EXAMPLE, request_only=True)],
    )
    def post(self, request: Request) -> Response:
        """Nothing is stored. The rates come to 10 decimals."""
        risk, printed = read_statistics(body_of(request))
        appraisal = Appraisal(risk)
        answer: dict[str, object] = {
            name: plain(round_half_up(getattr(appraisal.rates, name), SHOWN_DECIMALS))
            for name in ("basic", "risk_loading", "net", "gross")
        }
        warning = appraisal.warning
        answer["warnings"] = [{"code": "few_claims", "message": localize(warning)}] if warning else []
        if appraisal.guarantee is not None:
            answer["exact_guarantee"] = plain(appraisal.guarantee)
        if printed is not None:
            answer["verdict"] = reconcile(risk, printed).value
        return Response(answer)
