# A Tarifnik product file: one version of a tariff. Load it with import_tariff, or in admin.
format: 2
product: passenger-accident
name:
  ru: Страхование пассажиров от несчастных случаев
  en: Passenger accident
description:
  ru: >-
    Страхование пассажиров железнодорожного, автомобильного и городского электрического транспорта. Тариф
    установлен на одного пассажира и одну поездку.
  en: >-
    Accident cover for passengers of trains, buses, taxis, trams and trolleybuses. The rate is per passenger
    and trip.
count_label:
  ru: Число поездок пассажиров
  en: Passenger trips
starts_on: 2020-01-01

quantile_table: classic
guarantee: 0.84
contracts: 1000000
rate_decimals: 4

load: 57
term_rule: none

risks:
  death:
    name:
      ru: Смерть
      en: Death
    covers:
      ru: Смерть в результате несчастного случая. Выплачивается вся страховая сумма.
      en: Death by accident. The whole sum insured is paid.
    approved_rate: 0.0029
    perils:
      - probability: 0.00006
        mean_payout: 145
        mean_sum: 850
  disability:
    name:
      ru: Инвалидность
      en: Disability
    covers:
      ru: >-
        Инвалидность в результате несчастного случая. При I, II и III группе выплачивается 100, 75 и 50 %
        страховой суммы, ребёнку-инвалиду — 100 %.
      en: >-
        Disability by accident. Groups I, II and III are paid 100, 75 and 50% of the sum insured, and
        a child 100%.
    approved_rate: 0.0006
    perils:
      - probability: 0.0000125
        mean_payout: 94
        mean_sum: 654
  injury:
    name:
      ru: Телесные повреждения
      en: Bodily injury
    covers:
      ru: >-
        Телесные повреждения в результате несчастного случая. Выплата определяется по таблице выплат.
      en: Bodily injury by accident, paid by the payout schedule.
    approved_rate: 0.0053
    perils:
      - probability: 0.00012
        mean_payout: 122
        mean_sum: 719
  incapacity_1:
    name:
      ru: Временная нетрудоспособность, вариант 1
      en: Temporary incapacity, option 1
    covers:
      ru: >-
        За каждый день нетрудоспособности выплачивается 0,3 % страховой суммы, всего не более страховой
        суммы.
      en: Each day of incapacity is paid 0.3% of the sum insured, up to the whole sum.
    approved_rate: 0.0156
    exclusive_group: incapacity
    perils:
      - probability: 0.00037
        mean_payout: 111
        mean_sum: 654
  incapacity_2:
    name:
      ru: Временная нетрудоспособность, вариант 2
      en: Temporary incapacity, option 2
    covers:
      ru: >-
        За каждый день нетрудоспособности, начиная с согласованного дня, выплачивается согласованная доля
        страховой суммы.
      en: Each day of incapacity from an agreed day is paid an agreed share of the sum insured.
    approved_rate: 0.0096
    exclusive_group: incapacity
    perils:
      - probability: 0.00037
        mean_payout: 69
        mean_sum: 654

inputs:
  vehicle:
    name:
      ru: Вид транспорта
      en: Vehicle
    type: choice
    required: yes
    choices:
      bus:
        ru: Автобус, маршрутное такси, такси
        en: Bus, minibus or taxi
      rail:
        ru: Железнодорожный транспорт
        en: Rail
      tram:
        ru: Трамвай, троллейбус
        en: Tram or trolleybus
  seats:
    name:
      ru: Число мест
      en: Seats
    type: whole
    help:
      ru: Пассажирских мест в транспортном средстве. Если их меньше 10, оставьте поле пустым.
      en: Passenger seats in the vehicle. With fewer than 10, leave this empty.
    bounds: '[0, ∞)'
  route:
    name:
      ru: Вид сообщения
      en: Route
    type: choice
    help:
      ru: Для трамвая и троллейбуса не указывается.
      en: Not given for a tram or trolleybus.
    choices:
      urban:
        ru: Городское
        en: Urban
      suburban:
        ru: Пригородное
        en: Suburban
      intercity:
        ru: Междугородное
        en: Intercity
  driver_years:
    name:
      ru: Стаж водителя
      en: Driving experience
    type: decimal
    unit:
      ru: лет
      en: years
    bounds: '[0, ∞)'
  vehicle_age:
    name:
      ru: Возраст транспортного средства
      en: Vehicle age
    type: decimal
    unit:
      ru: лет
      en: years
    bounds: '[0, ∞)'
  mileage:
    name:
      ru: Пробег
      en: Mileage
    type: whole
    unit:
      ru: км
      en: km
    bounds: '[0, ∞)'
  seat_belts:
    name:
      ru: Ремни безопасности
      en: Seat belts
    type: choice
    help:
      ru: Есть ли ремни на местах пассажиров. Только для автобусов и такси.
      en: Whether passengers' seats have belts. For buses and taxis only.
    choices:
      yes:
        ru: Да
        en: Yes
      no:
        ru: Нет
        en: No
  trips_per_day:
    name:
      ru: Число рейсов в день
      en: Trips a day
    type: whole
    help:
      ru: На одно транспортное средство.
      en: For one vehicle.
    bounds: '[0, ∞)'
  trip_minutes:
    name:
      ru: Продолжительность поездки
      en: Trip duration
    type: whole
    unit:
      ru: мин
      en: min
    help:
      ru: Средняя продолжительность одной поездки в минутах.
      en: The mean length of one trip, in minutes.
    bounds: '[0, ∞)'
    shown_as_duration: yes
  poisoning:
    name:
      ru: Острое отравление
      en: Acute poisoning
    type: choice
    help:
      ru: Распространяется ли страхование и на острое отравление.
      en: Whether acute poisoning is covered too.
    choices:
      yes:
        ru: Да
        en: Yes
      no:
        ru: Нет
        en: No
  daily_benefit:
    name:
      ru: Выплата за день
      en: Daily benefit
    type: decimal
    unit:
      ru: '% страховой суммы'
      en: '% of the sum insured'
    help:
      ru: Для временной нетрудоспособности по варианту 2.
      en: For temporary incapacity, option 2.
    bounds: (0, 100]
    default: 0.5
  first_paid_day:
    name:
      ru: Первый оплачиваемый день
      en: First paid day
    type: whole
    help:
      ru: С какого дня нетрудоспособности начинается выплата по варианту 2.
      en: The day of incapacity from which option 2 pays.
    bounds: '[1, 21]'
    default: 1

factors:
  general:
    name:
      ru: Обстоятельства, влияющие на риск
      en: Circumstances of the risk
    description:
      ru: Обстоятельства перевозки, которые повышают или снижают степень риска.
      en: Circumstances of the carriage that raise or lower the risk.
    kind: range
    allowed: 0.5..0.99; 1.01..5
  exclusions:
    name:
      ru: Изменение перечня исключений
      en: Changed exclusions
    description:
      ru: Перечень исключений в договоре отличается от стандартного.
      en: The contract's exclusions differ from the standard ones.
    kind: range
    allowed: 0.6..0.8
  other_term:
    name:
      ru: Иной срок страхования
      en: Other term of cover
    description:
      ru: Договор заключается на срок, отличный от одной поездки.
      en: The contract runs for a term other than one trip.
    kind: range
    allowed: 1.1..5
  poisoning:
    name:
      ru: Острое отравление
      en: Acute poisoning
    description:
      ru: Распространяется ли страхование и на острое отравление.
      en: Whether acute poisoning is covered too.
    kind: table
    row_input: poisoning
    table: |
      | yes | 1.03 |
      | no  | 1    |
  daily_share:
    name:
      ru: Согласованная доля выплаты за день
      en: Agreed daily share
    description:
      ru: Доля страховой суммы, выплачиваемая за день нетрудоспособности.
      en: The share of the sum insured paid for a day of incapacity.
    kind: range
    allowed: 0.5..0.99; 1.01..4
    risks: [incapacity_2]
  benefit_terms:
    name:
      ru: Условия выплаты по нетрудоспособности
      en: Benefit terms
    description:
      ru: >-
        Размер выплаты за день и первый оплачиваемый день. Базовый тариф рассчитан на выплату 0,5 % страховой
        суммы в день с первого дня при средней продолжительности нетрудоспособности 21 день.
      en: >-
        The daily benefit and the first paid day. The base rate is for 0.5% of the sum insured a day from
        the first day, with incapacity lasting 21 days on average.
    kind: formula
    formula: daily_benefit / 0.5 * (22 - first_paid_day) / 21
    risks: [incapacity_2]
  seats:
    name:
      ru: Число мест
      en: Seats
    description:
      ru: Число пассажирских мест и вид транспорта.
      en: The number of passenger seats, and the kind of vehicle.
    kind: table
    row_input: seats
    column_input: vehicle
    table: |
      | seats      | bus  | rail | tram |
      | [10, 50]   | 0.94 | 0.92 | 0.90 |
      | [51, 150]  | 0.88 | 0.86 | 0.85 |
      | [151, 250] | 0.83 | 0.81 | 0.80 |
      | [251, ∞)   | 0.70 | 0.60 | 0.50 |
  route:
    name:
      ru: Вид сообщения
      en: Route
    description:
      ru: Вид сообщения и вид транспорта.
      en: The kind of route, and the kind of vehicle.
    kind: table
    row_input: route
    column_input: vehicle
    table: |
      | route     | bus  | rail | tram |
      | urban     | 0.94 | 0.92 | -    |
      | suburban  | 1.27 | 1.17 | -    |
      | intercity | 1.47 | 1.37 | -    |
  driver_years:
    name:
      ru: Стаж водителя
      en: Driving experience
    description:
      ru: Стаж водителя или машиниста и вид транспорта.
      en: The driver's years of experience, and the kind of vehicle.
    kind: table
    row_input: driver_years
    column_input: vehicle
    table: |
      | driver_years | bus        | rail       | tram       |
      | [0, 1]       | 1.90..2.00 | 1.80..1.90 | 1.70..1.80 |
      | (1, 3]       | 1.60..1.70 | 1.50..1.60 | 1.50..1.60 |
      | (3, 5]       | 1.40..1.50 | 1.40..1.50 | 1.40..1.50 |
      | (5, 10]      | 1.20..1.30 | 1.10..1.20 | 1.10..1.20 |
      | (10, ∞)      | 0.85..0.95 | 0.85..0.95 | 0.85..0.95 |
  vehicle_age:
    name:
      ru: Возраст транспортного средства
      en: Vehicle age
    description:
      ru: Срок эксплуатации транспортного средства и вид транспорта.
      en: The vehicle's years in service, and its kind.
    kind: table
    row_input: vehicle_age
    column_input: vehicle
    table: |
      | vehicle_age | bus        | rail       | tram       |
      | [0, 5]      | 0.90..0.95 | 0.88..0.93 | 0.89..0.94 |
      | (5, 10]     | 1.20..1.30 | 1.10..1.20 | 1.10..1.20 |
      | (10, 15]    | 1.40..1.50 | 1.30..1.40 | 1.30..1.40 |
      | (15, 20]    | 1.60..1.70 | 1.50..1.60 | 1.50..1.60 |
      | (20, 30]    | 1.90..2.00 | 1.80..1.90 | 1.70..1.80 |
      | (30, ∞)     | 2.80..3.00 | 2.30..2.50 | 2.05..2.25 |
  mileage:
    name:
      ru: Пробег
      en: Mileage
    description:
      ru: Пробег транспортного средства и вид транспорта.
      en: The distance that the vehicle has run, and its kind.
    kind: table
    row_input: mileage
    column_input: vehicle
    table: |
      | mileage          | bus        | rail       | tram       |
      | [0, 50000]       | 0.90..0.95 | 0.88..0.93 | 0.89..0.94 |
      | [51000, 100000]  | 1.20..1.30 | 1.10..1.20 | 1.10..1.20 |
      | [100001, 200000] | 1.50..1.60 | 1.40..1.50 | 1.30..1.40 |
      | (200000, ∞)      | 1.60..1.70 | 1.60..1.70 | 1.50..1.60 |
  seat_belts:
    name:
      ru: Ремни безопасности
      en: Seat belts
    description:
      ru: Наличие ремней безопасности на местах пассажиров.
      en: Whether passengers' seats have belts.
    kind: table
    row_input: seat_belts
    column_input: vehicle
    table: |
      | seat_belts | bus  | rail | tram |
      | yes        | 0.94 | -    | -    |
      | no         | 1.27 | -    | -    |
  trips_per_day:
    name:
      ru: Число рейсов в день
      en: Trips a day
    description:
      ru: Число рейсов одного транспортного средства в день и вид транспорта.
      en: How many trips one vehicle makes a day, and its kind.
    kind: table
    row_input: trips_per_day
    column_input: vehicle
    table: |
      | trips_per_day | bus        | rail       | tram       |
      | [1, 5]        | 0.90..0.95 | 0.88..0.93 | 0.89..0.94 |
      | [6, 10]       | 1.20..1.30 | 1.10..1.20 | 1.10..1.20 |
      | [11, 15]      | 1.40..1.50 | 1.30..1.40 | 1.30..1.40 |
      | (15, ∞)       | 1.60..1.70 | 1.50..1.60 | 1.50..1.60 |
  trip_minutes:
    name:
      ru: Продолжительность поездки
      en: Trip duration
    description:
      ru: Средняя продолжительность поездки и вид транспорта.
      en: The mean length of a trip, and the kind of vehicle.
    kind: table
    row_input: trip_minutes
    column_input: vehicle
    table: |
      | trip_minutes | bus  | rail | tram |
      | [1, 60]      | 0.94 | 0.92 | 0.91 |
      | [61, 300]    | 1.27 | 1.17 | 1.13 |
      | [301, 600]   | 1.47 | 1.37 | 1.34 |
      | [601, 1440]  | 1.67 | 1.57 | 1.54 |
      | [1441, 2880] | 1.95 | 1.81 | 1.76 |
      | [2881, 4320] | 2.85 | 2.40 | 2.25 |
      | (4320, ∞)    | 4.68 | 3.73 | 3.42 |

document:
  insurance_rules:
    ru: Правила страхования пассажиров от несчастных случаев
    en: Rules of insurance of passengers against accidents
  legal_basis:
    ru: >-
      Методика расчёта тарифных ставок по рисковым видам страхования, рекомендованная органом страхового
      надзора
    en: >-
      The method for calculating rates in risk lines of insurance that the insurance supervisor recommends
  provisions:
    ru: |-
      Базовые тарифы установлены на одного пассажира и одну поездку. Премия рассчитывается по числу поездок пассажиров за срок договора.
      Риск временной нетрудоспособности включается в договор только по одному из двух вариантов.
      Страховщик вправе не применять любую из восьми таблиц поправочных коэффициентов.
    en: |-
      The base rates are per passenger and trip. The premium follows the number of passenger trips in the contract's period.
      A contract covers temporary incapacity under only one of the two options.
      The insurer may leave any of the eight tables of coefficients unapplied.
  sources:
    ru: Экспертные оценки на основе данных страхового рынка и Росстата
    en: Expert estimates from insurance market data and Rosstat
  statistics_unit:
    ru: тыс. руб.
    en: thousand roubles

sections:
  estimates:
    name:
      ru: Оценка исходных показателей
      en: How the statistics are estimated
    place: after_statistics
    text:
      ru: |-
        Собственной статистикой по этому виду страхования страховщик не располагал. Отношение средней выплаты к средней страховой сумме Sв / S оценено им в 0,17.
        Показатели риска инвалидности выведены из оценок по её группам:
        | Группа инвалидности | Вероятность | Выплата, % страховой суммы |
        | I | 0,0000022 | 100 |
        | II | 0,0000009 | 75 |
        | III | 0,0000003 | 50 |
        Средняя выплата по второму варианту временной нетрудоспособности получена из выплаты за день, средней продолжительности и средней страховой суммы: 0,5 % × 21 день × 654 тыс. руб. ≈ 69 тыс. руб.
      en: |-
        The insurer had no statistics of its own for this line. It estimates the ratio of the mean payout to the mean sum insured, Sb / S, at 0.17.
        The figures for disability are derived from estimates for its groups:
        | Disability group | Probability | Payout, % of the sum insured |
        | I | 0.0000022 | 100 |
        | II | 0.0000009 | 75 |
        | III | 0.0000003 | 50 |
        The mean payout under the second option for temporary incapacity comes from the daily benefit, the mean duration and the mean sum insured: 0.5% × 21 days × 654 thousand roubles ≈ 69 thousand roubles.

examples:
  - name: Половина копейки округляется вверх
    premium: 1.02
    request:
      start: 2027-01-01
      end: 2027-01-01
      lines:
        - risk: death
          sum_insured: 50000
          count: 1
      inputs:
        vehicle: bus
      coefficients:
        general: 0.7
  - name: Условия выплаты меняют тариф одного риска
    premium: 105758.34
    request:
      start: 2027-01-01
      end: 2027-01-01
      lines:
        - risk: death
          sum_insured: 654000
          count: 1000
        - risk: incapacity_2
          sum_insured: 654000
          count: 1000
      inputs:
        daily_benefit: 1
        first_paid_day: 8
        poisoning: yes
        vehicle: rail
