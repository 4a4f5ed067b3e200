from django.urls import path

from underwriting.portfolio.usage import views

app_name = "usage"
urlpatterns = [path("versions/<int:pk>/", views.start, name="start")]
