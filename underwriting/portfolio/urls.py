from django.urls import path

from underwriting.portfolio import views
from underwriting.portfolio.pricing.views import template

app_name = "portfolio"
urlpatterns = [
    path("", views.jobs, name="jobs"),
    path("template.xlsx", template, name="template"),
    path("<int:pk>/", views.job, name="job"),
    path("<int:pk>/progress/", views.progress, name="progress"),
    path("<int:pk>/run/", views.run, name="run"),
    path("<int:pk>/columns/", views.columns, name="columns"),
    path("<int:pk>/cancel/", views.cancel, name="cancel"),
    path("<int:pk>/delete/", views.delete, name="delete"),
    path("<int:pk>/uploads/<slug:name>/", views.upload, name="upload"),
    path("<int:pk>/results/<slug:name>/", views.result, name="result"),
]
