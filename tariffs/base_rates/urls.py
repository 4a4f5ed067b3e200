from django.urls import URLPattern

app_name = "base_rates"
urlpatterns: list[URLPattern] = []
