from django.urls import path

from underwriting.portfolio.impact import views

app_name = "impact"
urlpatterns = [
    path("versions/<int:pk>/", views.start, name="start"),
    path("versions/<int:pk>/template.xlsx", views.template, name="template"),
]
