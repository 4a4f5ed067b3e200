# A Tarifnik product file: one version of a tariff. Load it with import_tariff, or in admin.
format: 2
product: travel
name:
  ru: Выезжающие за рубеж
  en: Travel abroad
description:
  ru: Страхование медицинских расходов и багажа на время зарубежной поездки.
  en: Cover for medical costs and baggage during a trip abroad.
count_label:
  ru: Число человек
  en: People
object_label:
  ru: Застрахованный
  en: Traveller
currencies: [EUR, USD]
starts_on: 2020-01-01

term_rule: none

risks:
  medical:
    name:
      ru: Медицинские расходы
      en: Medical costs
    covers:
      ru: >-
        Неотложная медицинская помощь и перевозка при внезапном заболевании или несчастном случае в поездке.
      en: Emergency treatment and transport after a sudden illness or an accident on the trip.
    rate_unit: money
    sums: 15000; 30000; 50000; 100000
  baggage:
    name:
      ru: Багаж
      en: Baggage
    covers:
      ru: Утрата или повреждение багажа, сданного перевозчику.
      en: Loss of or damage to checked baggage.
    approved_rate: 1.5
    rate_note:
      ru: Тариф установлен на одну поездку любой продолжительности.
      en: The rate is for one trip of any length.
    sums: 200..2000

inputs:
  zone:
    name:
      ru: Территория
      en: Territory
    type: choice
    default: world
    choices:
      world:
        ru: Весь мир, кроме США, Канады и Японии
        en: Worldwide, except the USA, Canada and Japan
      all:
        ru: Весь мир
        en: Worldwide
  birth:
    name:
      ru: Дата рождения
      en: Date of birth
    type: date
    per: object
    required: yes
  age:
    name:
      ru: Возраст
      en: Age
    type: whole
    unit:
      ru: лет
      en: years
    formula: years(birth)

factors:
  daily:
    name:
      ru: Цена дня
      en: Price of a day
    description:
      ru: >-
        Цена одного дня для одного человека зависит от продолжительности поездки и страховой суммы.
      en: >-
        The price of one day for one person depends on the length of the trip and on the sum insured.
    role: base
    kind: table
    risks: [medical]
    row_input: days
    column_input: sum_insured
    table: |
      | days       | 15000 | 30000 | 50000 | 100000 |
      | [1, 15]    | 0.70  | 0.78  | 1.30  | 2.85   |
      | [16, 22]   | 0.65  | 0.75  | 1.25  | 2.83   |
      | [23, 31]   | 0.60  | 0.70  | 1.22  | 2.81   |
      | [32, 92]   | 0.57  | 0.68  | 1.20  | 2.79   |
      | [93, 183]  | 0.55  | 0.65  | 1.18  | 2.75   |
      | [184, 366] | 0.52  | 0.62  | 1.15  | 2.72   |
  trip:
    name:
      ru: Число дней
      en: Number of days
    description:
      ru: Дни отъезда и возвращения входят в срок страхования.
      en: The days of departure and return both count.
    role: term
    kind: formula
    formula: days
    risks: [medical]
  zone:
    name:
      ru: США, Канада и Япония
      en: The USA, Canada and Japan
    description:
      ru: Страхование действует и в странах с самым дорогим лечением.
      en: The cover extends to the countries where treatment costs most.
    kind: formula
    formula: 2
    allowed_when: zone == "all"
    risks: [medical]
  age:
    name:
      ru: Возраст
      en: Age
    description:
      ru: Число полных лет на день начала поездки.
      en: Whole years on the first day of the trip.
    kind: table
    risks: [medical]
    row_input: age
    table: |
      | [0, 2]   | 1   |
      | [3, 14]  | 0.5 |
      | [15, 70] | 1   |
      | [71, 75] | 2   |
      | [76, 80] | 3   |
      | (80, ∞)  | 4   |
  group:
    name:
      ru: Размер группы
      en: Size of the group
    description:
      ru: Число человек, застрахованных по одному договору.
      en: How many people one contract insures.
    kind: table
    row_input: total_count
    table: |
      | [1, 9]   | 1    |
      | [10, 15] | 0.90 |
      | [16, 20] | 0.85 |
      | (20, ∞)  | 0.75 |

document:
  insurance_rules:
    ru: Правила страхования выезжающих за рубеж
    en: Rules of travel insurance
  legal_basis:
    ru: |-
      Гражданский кодекс Российской Федерации, глава 48
      Закон Российской Федерации от 27.11.1992 № 4015-1 «Об организации страхового дела в Российской Федерации»
    en: |-
      The Civil Code of the Russian Federation, chapter 48
      Law of the Russian Federation No. 4015-1 of 27 November 1992 on the organisation of insurance business
  provisions:
    ru: Цены и страховые суммы одинаковы в евро и в долларах США.
    en: The prices and sums insured are the same in euros and in US dollars.
  sources:
    ru: |-
      Цены дня взяты из опубликованной программы страхования путешественников.
      Тариф по багажу вымышлен.
    en: |-
      The prices of a day are taken from a published travel programme.
      The rate for baggage is made up.

examples:
  - name: Семья на 20 дней, весь мир
    premium: 225.00
    request:
      start: 2027-01-01
      end: 2027-01-20
      objects:
        - sum_insured: 50000
          count: 2
          inputs:
            birth: 1986-06-01
          covers:
            - risk: medical
        - sum_insured: 50000
          count: 1
          inputs:
            birth: 2018-06-01
          covers:
            - risk: medical
        - sum_insured: 50000
          count: 1
          inputs:
            birth: 1954-06-01
          covers:
            - risk: medical
      inputs:
        zone: all
  - name: Медицинские расходы и багаж на 10 дней
    premium: 22.80
    request:
      start: 2027-01-01
      end: 2027-01-10
      objects:
        - count: 1
          inputs:
            birth: 1990-01-01
          covers:
            - risk: medical
              sum_insured: 30000
            - risk: baggage
              sum_insured: 1000
