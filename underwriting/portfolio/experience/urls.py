from django.urls import path

from underwriting.portfolio.experience import relativity_views, views

app_name = "experience"
urlpatterns = [
    path("versions/<int:pk>/", views.start, name="start"),
    path("versions/<int:pk>/template.xlsx", views.template, name="template"),
    path("<int:pk>/fill/", views.fill, name="fill"),
    path("<int:pk>/segments/", views.segments, name="segments"),
    path("<int:pk>/columns/", relativity_views.columns, name="columns"),
    path("<int:pk>/relativities/", relativity_views.relativities, name="relativities"),
]
