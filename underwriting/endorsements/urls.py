from django.urls import URLPattern

app_name = "endorsements"
urlpatterns: list[URLPattern] = []
