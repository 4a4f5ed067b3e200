from django.urls import path

from underwriting.endorsements import views

app_name = "endorsements"
urlpatterns = [
    path("<int:pk>/endorsements/new/<slug:kind>/", views.new, name="new"),
    path("<int:pk>/endorsements/<int:number>/", views.detail, name="detail"),
    path("<int:pk>/endorsements/<int:number>.pdf", views.pdf, name="pdf"),
    path("<int:pk>/lines/", views.lines, name="lines"),
    path("<int:pk>/void/", views.void, name="void"),
]
