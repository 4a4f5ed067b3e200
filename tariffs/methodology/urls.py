from django.urls import path

from tariffs.methodology import views

app_name = "methodology"
urlpatterns = [
    path("<int:pk>/", views.tariff, name="tariff"),
    path("<int:pk>/methodology.pdf", views.methodology, {"extension": "pdf"}, name="pdf"),
    path("<int:pk>/methodology.docx", views.methodology, {"extension": "docx"}, name="docx"),
]
