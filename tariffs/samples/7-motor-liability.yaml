# A Tarifnik product file: one version of a tariff. Load it with import_tariff, or in admin.
format: 2
product: motor-liability
name:
  ru: Автогражданская ответственность
  en: Motor third-party liability
description:
  ru: >-
    Страхование ответственности владельцев транспортных средств, устроенное по образцу ОСАГО: базовая
    ставка в рублях выбирается в коридоре и умножается на коэффициенты.
  en: >-
    Liability cover for vehicle owners, modelled on the compulsory Russian scheme: a base price in roubles
    is chosen within a corridor, and multiplied by coefficients.
count_label:
  ru: Число одинаковых машин
  en: Identical vehicles
object_label:
  ru: Транспортное средство
  en: Vehicle
starts_on: 2020-01-01

term_rule: none

risks:
  liability:
    name:
      ru: Гражданская ответственность
      en: Third-party liability
    covers:
      ru: >-
        Ответственность за вред жизни, здоровью или имуществу других лиц, причинённый при использовании
        транспортного средства.
      en: >-
        Liability for harm to the life, health or property of others, caused in using the vehicle.
    rate_unit: money

lists:
  drivers:
    name:
      ru: Водители
      en: Drivers
    size: 0..5

inputs:
  owner:
    name:
      ru: Собственник
      en: Owner
    type: choice
    required: yes
    choices:
      person:
        ru: Физическое лицо
        en: Private person
      company:
        ru: Юридическое лицо
        en: Company
  vehicle:
    name:
      ru: Тип транспортного средства
      en: Type of vehicle
    type: choice
    required: yes
    choices:
      car:
        ru: Легковой автомобиль
        en: Car
      taxi:
        ru: Такси
        en: Taxi
      truck:
        ru: Грузовик до 16 т
        en: Truck up to 16 t
      bus:
        ru: Автобус
        en: Bus
      tractor:
        ru: Трактор
        en: Tractor
  territory:
    name:
      ru: Территория использования
      en: Territory of use
    type: choice
    required: yes
    choices:
      moscow:
        ru: Москва
        en: Moscow
      moscow_region:
        ru: Московская область
        en: Moscow Region
      spb:
        ru: Санкт-Петербург
        en: Saint Petersburg
      ufa:
        ru: Уфа
        en: Ufa
      kazan:
        ru: Казань
        en: Kazan
      novosibirsk:
        ru: Новосибирск
        en: Novosibirsk
      simferopol:
        ru: Симферополь
        en: Simferopol
  power:
    name:
      ru: Мощность
      en: Engine power
    type: decimal
    unit:
      ru: л. с.
      en: hp
    help:
      ru: Нужна для легковых автомобилей и такси.
      en: Needed for cars and taxis.
    bounds: (0, 2000]
  use_months:
    name:
      ru: Период использования
      en: Period of use
    type: whole
    unit:
      ru: мес.
      en: months
    bounds: '[3, 12]'
    default: 12
  owner_class:
    name:
      ru: Класс собственника
      en: Owner's class
    type: whole
    help:
      ru: Класс бонус-малус. Учитывается, если водители не указаны.
      en: The bonus-malus class. It counts where no drivers are named.
    bounds: '[0, 13]'
    default: 3
  birth:
    name:
      ru: Дата рождения
      en: Date of birth
    type: date
    required: yes
    list: drivers
  experience:
    name:
      ru: Стаж
      en: Driving experience
    type: whole
    unit:
      ru: лет
      en: years
    bounds: '[0, 80]'
    required: yes
    list: drivers
  driver_class:
    name:
      ru: Класс водителя
      en: Driver's class
    type: whole
    help:
      ru: Класс бонус-малус; без страховой истории — 3.
      en: The bonus-malus class; 3 with no insurance record.
    bounds: '[0, 13]'
    default: 3
    list: drivers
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
  tb:
    name:
      ru: Базовая ставка (ТБ)
      en: Base price (TB)
    description:
      ru: >-
        Цена года страхования одного транспортного средства. Коридор зависит от его типа и собственника.
      en: >-
        The price of a year's cover for one vehicle. Its corridor depends on the type of vehicle and on
        the owner.
    role: base
    kind: table
    row_input: [vehicle, owner]
    table: |
      | car     | company | 724..6580   |
      | car     | person  | 1399..8665  |
      | taxi    | *       | 1267..18119 |
      | truck   | *       | 791..13709  |
      | bus     | *       | 1175..9805  |
      | tractor | *       | 383..3678   |
  kt:
    name:
      ru: Территория (КТ)
      en: Territory (KT)
    description:
      ru: >-
        Территория преимущественного использования. Для тракторов установлены отдельные значения.
      en: Where the vehicle is mainly used. Tractors have values of their own.
    kind: table
    row_input: [territory, vehicle]
    table: |
      | moscow        | tractor | 1.16 |
      | kazan         | tractor | 1.14 |
      | novosibirsk   | tractor | 2.00 |
      | simferopol    | *       | 0.76 |
      | *             | tractor | 1.00 |
      | moscow        | *       | 1.80 |
      | moscow_region | *       | 1.56 |
      | spb           | *       | 1.64 |
      | ufa           | *       | 1.56 |
      | kazan         | *       | 1.70 |
      | novosibirsk   | *       | 3.12 |
  kbm_drivers:
    name:
      ru: Бонус-малус водителей (КБМ)
      en: Drivers' bonus-malus (KBM)
    description:
      ru: Страховые возмещения прошлых лет по вине водителя.
      en: Claims paid in past years through the driver's fault.
    kind: table
    row_input: driver_class
    table: |
      | 0  | 2.94 |
      | 1  | 2.25 |
      | 2  | 1.76 |
      | 3  | 1.17 |
      | 4  | 1.00 |
      | 5  | 0.91 |
      | 6  | 0.83 |
      | 7  | 0.78 |
      | 8  | 0.74 |
      | 9  | 0.68 |
      | 10 | 0.63 |
      | 11 | 0.57 |
      | 12 | 0.52 |
      | 13 | 0.46 |
  kbm_owner:
    name:
      ru: Бонус-малус собственника (КБМ)
      en: Owner's bonus-malus (KBM)
    description:
      ru: Страховая история собственника, если к управлению допущен любой водитель.
      en: The owner's claims record, where anyone may drive.
    kind: table
    allowed_when: drivers == 0
    row_input: owner_class
    table: |
      | 0  | 2.94 |
      | 1  | 2.25 |
      | 2  | 1.76 |
      | 3  | 1.17 |
      | 4  | 1.00 |
      | 5  | 0.91 |
      | 6  | 0.83 |
      | 7  | 0.78 |
      | 8  | 0.74 |
      | 9  | 0.68 |
      | 10 | 0.63 |
      | 11 | 0.57 |
      | 12 | 0.52 |
      | 13 | 0.46 |
  kvs:
    name:
      ru: Возраст и стаж (КВС)
      en: Age and experience (KVS)
    description:
      ru: Возраст и стаж водителя в полных годах на дату начала страхования.
      en: The driver's age and experience, in whole years at the start of cover.
    kind: table
    row_input: age
    column_input: experience
    table: |
      | age      | 0    | 1    | 2    | [3, 4] | [5, 6] | [7, 9] | [10, 14] | [15, ∞) |
      | [18, 21] | 2.27 | 1.92 | 1.84 | 1.65   | 1.62   | -      | -        | -       |
      | [22, 24] | 1.88 | 1.72 | 1.71 | 1.13   | 1.10   | 1.09   | -        | -       |
      | [25, 29] | 1.72 | 1.60 | 1.54 | 1.09   | 1.08   | 1.07   | 1.02     | -       |
      | [30, 34] | 1.56 | 1.50 | 1.48 | 1.05   | 1.04   | 1.01   | 0.97     | 0.95    |
      | [35, 39] | 1.54 | 1.47 | 1.46 | 1.00   | 0.97   | 0.95   | 0.94     | 0.93    |
      | [40, 49] | 1.50 | 1.44 | 1.43 | 0.96   | 0.95   | 0.94   | 0.93     | 0.91    |
      | [50, 59] | 1.46 | 1.40 | 1.39 | 0.93   | 0.92   | 0.91   | 0.90     | 0.86    |
      | [60, ∞)  | 1.43 | 1.36 | 1.35 | 0.91   | 0.90   | 0.89   | 0.88     | 0.83    |
  kvs_company:
    name:
      ru: Водители юридического лица
      en: A company's drivers
    description:
      ru: Повышает коэффициент возраста и стажа, если собственник — юридическое лицо.
      en: Raises the coefficient for age and experience where a company owns the vehicle.
    kind: formula
    formula: 1.8
    allowed_when: owner == "company" and drivers > 0
  ko:
    name:
      ru: Без списка водителей (КО)
      en: Any driver (KO)
    description:
      ru: Договор не ограничивает круг лиц, допущенных к управлению.
      en: The contract does not limit who may drive.
    kind: table
    allowed_when: drivers == 0
    row_input: owner
    table: |
      | person  | 3.16 |
      | company | 1.97 |
  km:
    name:
      ru: Мощность (КМ)
      en: Engine power (KM)
    description:
      ru: Мощность двигателя легкового автомобиля или такси.
      en: The engine power of a car or a taxi.
    kind: table
    required: yes
    allowed_when: vehicle in ("car", "taxi")
    row_input: power
    table: |
      | (0, 50]    | 0.60 |
      | (50, 70]   | 1.00 |
      | (70, 100]  | 1.10 |
      | (100, 120] | 1.20 |
      | (120, 150] | 1.40 |
      | (150, ∞)   | 1.60 |
  ks:
    name:
      ru: Период использования (КС)
      en: Period of use (KS)
    description:
      ru: Сколько месяцев в году используется транспортное средство.
      en: How many months of the year the vehicle is used.
    kind: table
    row_input: use_months
    table: |
      | 3        | 0.50 |
      | 4        | 0.60 |
      | 5        | 0.65 |
      | 6        | 0.70 |
      | 7        | 0.80 |
      | 8        | 0.90 |
      | 9        | 0.95 |
      | [10, 12] | 1.00 |

rules:
  one_year:
    when: months != 12
    action: decline
    message:
      ru: Договор заключается на один год.
      en: The contract is made for one year.

document:
  insurance_rules:
    ru: Правила страхования гражданской ответственности владельцев транспортных средств
    en: Rules of insurance of vehicle owners' liability
  legal_basis:
    ru: |-
      Гражданский кодекс Российской Федерации, глава 48
      Закон Российской Федерации от 27.11.1992 № 4015-1 «Об организации страхового дела в Российской Федерации»
    en: |-
      The Civil Code of the Russian Federation, chapter 48
      Law of the Russian Federation No. 4015-1 of 27 November 1992 on the organisation of insurance business
  provisions:
    ru: >-
      Тариф служит только примером и не пригоден для расчёта премии по ОСАГО: в нём лишь пять типов транспортных
      средств и семь территорий.
    en: >-
      This tariff is only an example, and cannot price compulsory cover: it has just five types of vehicle
      and seven territories.
  sources:
    ru: >-
      Указание Банка России № 7204-У, частично, в изложении третьего лица; с официальным текстом значения
      не сверялись.
    en: >-
      Bank of Russia Direction No. 7204-U, in part, from a third party's transcription. The figures have
      not been checked against the official text.

examples:
  - name: Два водителя
    premium: 14850.00
    request:
      start: 2027-01-01
      end: 2027-12-31
      objects:
        - count: 1
          covers:
            - risk: liability
      inputs:
        owner: person
        power: 87
        territory: moscow
        vehicle: car
      lists:
        drivers:
          - birth: 2002-06-01
            driver_class: 4
            experience: 4
          - birth: 1981-06-01
            driver_class: 4
            experience: 0
      coefficients:
        tb: 5000
  - name: Без списка водителей, на полгода использования
    premium: 58844.16
    request:
      start: 2027-01-01
      end: 2027-12-31
      objects:
        - count: 1
          covers:
            - risk: liability
      inputs:
        owner: person
        power: 181
        territory: spb
        use_months: 6
        vehicle: car
      coefficients:
        tb: 8665
