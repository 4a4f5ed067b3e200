# A Tarifnik product file: one version of a tariff. Load it with import_tariff, or in admin.
format: 2
product: property
name:
  ru: Имущество предприятий
  en: Commercial property
description:
  ru: >-
    Страхование зданий, оборудования и товарных запасов организаций от пожара и других опасностей. Один
    договор может охватывать несколько объектов.
  en: >-
    Cover for a firm's buildings, equipment and stock against fire and other perils. One contract may
    insure several objects.
count_label:
  ru: Число одинаковых объектов
  en: Identical objects
object_label:
  ru: Объект
  en: Object
currencies: [RUB, USD, EUR]
starts_on: 2020-01-01

load: 30
commission: 20
allowed_loads: 10..30
coefficient_bounds: 0.3..4
final_rate_decimals: 4
minimum_premium: 3000
term_rule: table
term_beyond_year: table
term_table:
  1: 0.20
  2: 0.30
  3: 0.40
  4: 0.50
  5: 0.60
  6: 0.70
  7: 0.75
  8: 0.80
  9: 0.85
  10: 0.90
  11: 0.95
  12: 1

payment_plans:
  halves:
    name:
      ru: Двумя взносами
      en: In two instalments
    shares: 50; 50
    due_months: 0; 4
    allowed_when: months >= 12
  quarters:
    name:
      ru: Ежеквартально
      en: Quarterly
    shares: 25; 25; 25; 25
    due_months: 0; 3; 6; 9

endorsements:
  allows_termination: yes
  amendments: days
  refunds:
    risk_ceased: pro_rata
    refusal: none
    agreement: less_load

risks:
  fire:
    name:
      ru: Пожар, удар молнии, взрыв
      en: Fire, lightning, explosion
    covers:
      ru: >-
        Гибель или повреждение имущества огнём, дымом, ударом молнии, взрывом, а также при тушении пожара.
      en: >-
        Loss of or damage to the property by fire, smoke, lightning or explosion, or in putting a fire
        out.
  water:
    name:
      ru: Залив
      en: Water damage
    covers:
      ru: Повреждение водой из систем водоснабжения, отопления, канализации и пожаротушения.
      en: Damage by water from supply, heating, sewage and sprinkler systems.
  nature:
    name:
      ru: Стихийные бедствия
      en: Natural disasters
    covers:
      ru: >-
        Гибель или повреждение имущества бурей, градом, наводнением, оползнем или землетрясением.
      en: Loss or damage by storm, hail, flood, landslide or earthquake.
  theft:
    name:
      ru: Кража, грабёж, разбой
      en: Burglary and robbery
    covers:
      ru: Хищение оборудования или товарных запасов. Здания по этому риску не страхуются.
      en: Theft of equipment or stock. Buildings are not insured against it.
  terrorism:
    name:
      ru: Терроризм
      en: Terrorism
    covers:
      ru: Гибель или повреждение имущества в результате террористического акта.
      en: Loss or damage by an act of terrorism.
    approved_rate: 0.015

inputs:
  kind:
    name:
      ru: Вид имущества
      en: Kind of property
    type: choice
    per: object
    required: yes
    choices:
      building:
        ru: Здание
        en: Building
      equipment:
        ru: Оборудование
        en: Equipment
      stock:
        ru: Товарные запасы
        en: Stock
  value:
    name:
      ru: Действительная стоимость
      en: Actual value
    type: decimal
    per: object
    help:
      ru: Укажите, если страховая сумма ниже стоимости.
      en: Give it where the sum insured is below the value.
    bounds: (0, ∞)
  insured_share:
    name:
      ru: Доля страховой суммы в стоимости
      en: Share of the value insured
    type: decimal
    unit:
      ru: '%'
      en: '%'
    formula: 100 * object_sum / value
    bounds: (0, 100]
  built:
    name:
      ru: Дата постройки
      en: Date built
    type: date
    per: object
    help:
      ru: Для оборудования и запасов — дата постройки здания, в котором они находятся.
      en: For equipment and stock, that of the building that houses them.
  building_age:
    name:
      ru: Возраст здания
      en: Age of the building
    type: whole
    unit:
      ru: лет
      en: years
    formula: years(built)
  flood_zone:
    name:
      ru: Зона подтопления
      en: In a flood zone
    type: choice
    per: object
    default: no
    choices:
      yes:
        ru: Да
        en: Yes
      no:
        ru: Нет
        en: No
  franchise:
    name:
      ru: Безусловная франшиза
      en: Unconditional franchise
    type: decimal
    unit:
      ru: '%'
      en: '%'
    help:
      ru: В процентах от страховой суммы.
      en: In per cent of the sum insured.
    bounds: '[0, 10]'
    none_value: 0

factors:
  base_rate:
    name:
      ru: Тариф по виду имущества
      en: Rate by kind of property
    description:
      ru: Годовой тариф в процентах от страховой суммы зависит от вида имущества и риска.
      en: >-
        The annual rate, in per cent of the sum insured, depends on the kind of property and the risk.
    role: base
    kind: table
    risks: [fire, water, nature, theft]
    row_input: kind
    column_input: risk
    table: |
      | kind      | fire  | water | nature | theft      |
      | building  | 0.096 | 0.015 | 0.036  | -          |
      | equipment | 0.160 | 0.050 | 0.060  | 0.04       |
      | stock     | 0.240 | 0.085 | 0.072  | 0.08..0.20 |
  flood:
    name:
      ru: Зона подтопления
      en: Flood zone
    description:
      ru: Надбавка за имущество, которое находится в зоне подтопления.
      en: An addition for property that stands in a flood zone.
    role: addition
    kind: formula
    formula: 0.05
    allowed_when: flood_zone == "yes"
    risks: [nature]
  first_risk:
    name:
      ru: Страхование по первому риску
      en: First-loss cover
    description:
      ru: >-
        Убыток возмещается полностью в пределах страховой суммы, поэтому тариф тем выше, чем меньшая часть
        стоимости застрахована.
      en: >-
        A loss is paid in full up to the sum insured, so the smaller the share of the value that is insured,
        the higher the rate.
    kind: table
    interpolate: yes
    row_input: insured_share
    table: |
      | 10  | 3.2 |
      | 25  | 2.2 |
      | 50  | 1.5 |
      | 75  | 1.2 |
      | 100 | 1   |
  age:
    name:
      ru: Возраст здания
      en: Age of the building
    description:
      ru: Число полных лет от даты постройки до начала страхования.
      en: Whole years from the date it was built to the start of cover.
    kind: table
    row_input: building_age
    table: |
      | [0, 10]  | 0.95 |
      | [11, 40] | 1    |
      | (40, ∞)  | 1.25 |
  franchise:
    name:
      ru: Франшиза
      en: Franchise
    description:
      ru: Размер безусловной франшизы.
      en: The size of the unconditional franchise.
    kind: table
    row_input: franchise
    table: |
      | (0, 1]  | 0.95 |
      | (1, 3]  | 0.90 |
      | (3, 10] | 0.80 |
  instalments:
    name:
      ru: Рассрочка
      en: Instalments
    description:
      ru: Порядок уплаты премии.
      en: How the premium is paid.
    kind: table
    row_input: payment_plan
    table: |
      | quarters | 1.05 |
      | *        | 1    |
  protection:
    name:
      ru: Противопожарная защита
      en: Fire protection
    description:
      ru: >-
        Огнестойкость конструкций, наличие сигнализации и средств тушения, удалённость пожарной части.
      en: >-
        Fire resistance of the structure, alarms and extinguishers, and the distance to a fire station.
    kind: range
    per: object
    allowed: 0.6..1.8
    risks: [fire]
  sprinklers:
    name:
      ru: Спринклеры на складе
      en: Warehouse sprinklers
    description:
      ru: Какая часть склада защищена автоматическим пожаротушением.
      en: How much of the warehouse has automatic sprinklers.
    kind: range
    allowed: 0.7..0.95
    allowed_when: kind == "stock"
  underwriter:
    name:
      ru: Оценка андеррайтера
      en: Underwriter's assessment
    description:
      ru: Род деятельности, убытки прошлых лет и результаты осмотра.
      en: The line of business, past losses and the findings of a survey.
    kind: range
    allowed: 0.3..3

rules:
  fire_first:
    when: not covered("fire")
    action: decline
    message:
      ru: Другие риски страхуются только вместе с пожаром.
      en: The other risks are insured only together with fire.
  old_building:
    when: building_age > 80
    action: refer
    message:
      ru: Здание старше 80 лет требует осмотра.
      en: A building over 80 years old needs a survey.
  large_stock:
    when: kind == "stock" and sum_insured > 100000000
    action: warn
    message:
      ru: Запросите остатки склада за последний год.
      en: Ask for the warehouse's stock levels over the past year.

document:
  insurance_rules:
    ru: Правила страхования имущества предприятий
    en: Rules of insurance of commercial property
  legal_basis:
    ru: |-
      Гражданский кодекс Российской Федерации, глава 48
      Закон Российской Федерации от 27.11.1992 № 4015-1 «Об организации страхового дела в Российской Федерации»
    en: |-
      The Civil Code of the Russian Federation, chapter 48
      Law of the Russian Federation No. 4015-1 of 27 November 1992 on the organisation of insurance business
  provisions:
    ru: >-
      Базовые тарифы установлены на один год при страховании на полную стоимость, без франшизы и при единовременной
      уплате премии.
    en: >-
      The base rates are for one year of cover at full value, with no franchise, and with the premium
      paid at once.
  sources:
    ru: Все тарифы и коэффициенты вымышлены и служат только примером.
    en: All rates and coefficients are made up, and serve only as an example.

examples:
  - name: Здание и оборудование
    premium: 93500.00
    request:
      start: 2027-01-01
      end: 2027-12-31
      objects:
        - name: Цех
          sum_insured: 50000000
          count: 1
          inputs:
            kind: building
          covers:
            - risk: fire
            - risk: water
            - risk: nature
        - name: Станки
          sum_insured: 10000000
          count: 1
          inputs:
            kind: equipment
          covers:
            - risk: fire
            - risk: theft
  - name: 'Первый риск: 40 % стоимости'
    premium: 34180.00
    request:
      start: 2027-01-01
      end: 2027-12-31
      objects:
        - sum_insured: 20000000
          count: 1
          inputs:
            kind: building
            value: 50000000
          covers:
            - risk: fire
  - name: В долларах, с франшизой и рассрочкой
    premium: 9070.00
    request:
      start: 2027-01-01
      end: 2027-12-31
      currency: USD
      payment_plan: quarters
      objects:
        - sum_insured: 10000000
          count: 1
          inputs:
            kind: building
          covers:
            - risk: fire
      inputs:
        franchise: 2
