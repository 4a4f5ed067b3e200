from django.urls import path

from tariffs.base_rates.api import BaseRateView

urlpatterns = [path("base-rates/", BaseRateView.as_view(), name="base_rates")]
