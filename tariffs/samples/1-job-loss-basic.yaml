# A Tarifnik product file: one version of a tariff. Load it with import_tariff, or in admin.
format: 2
product: job-loss-basic
name:
  ru: 'Потеря работы: базовая программа'
  en: 'Job loss: basic cover'
description:
  ru: >-
    Страхование на случай потери дохода из-за увольнения при ликвидации работодателя или сокращении штата.
  en: Cover for income lost on dismissal when the employer is liquidated or cuts its staff.
count_label:
  ru: Число застрахованных
  en: People insured
object_label:
  ru: Застрахованный
  en: Insured person
starts_on: 2020-01-01

quantile_table: classic
guarantee: 0.95
contracts: 5000
rate_decimals: 3

load: 90
commission: 85
allowed_loads: 5..90
cap: 95
term_rule: none

endorsements:
  allows_termination: yes
  termination_keeps_load: yes
  amendments: months

risks:
  job_loss:
    name:
      ru: Потеря работы
      en: Loss of employment
    covers:
      ru: >-
        Увольнение в связи с ликвидацией организации-работодателя либо сокращением численности или штата
        работников.
      en: Dismissal on liquidation of the employer, or on redundancy.
    reference_rate: 6.368
    perils:
      - probability: 0.0045
        mean_payout: 180000
        mean_sum: 180000

inputs:
  portfolio_loss_ratio:
    name:
      ru: Ожидаемая убыточность портфеля
      en: Expected portfolio loss ratio
    type: decimal
    unit:
      ru: '% нетто-премии'
      en: '% of net premium'
    help:
      ru: >-
        Ожидаемые выплаты в процентах от нетто-премии. Нужна только для коэффициента эластичности спроса.
      en: >-
        Expected payouts in per cent of net premium. Needed only for the coefficient for elasticity of
        demand.
    bounds: '[0, ∞)'

factors:
  period:
    name:
      ru: Срок страхования
      en: Length of cover
    description:
      ru: Срок действия договора. Базовый тариф рассчитан на один год.
      en: How long the contract runs. The base rate is for one year.
    role: term
    kind: range
    allowed: 0.01..10
    required_when: months != 12
  channel:
    name:
      ru: Канал продаж
      en: Sales channel
    description:
      ru: Канал, через который заключается договор.
      en: The channel through which the contract is sold.
    kind: range
    allowed: 0.1..10
  age:
    name:
      ru: Возраст застрахованного
      en: Age of the insured
    description:
      ru: Возраст застрахованного лица на дату заключения договора.
      en: The insured person's age when the contract is made.
    kind: range
    per: object
    allowed: 1..10
  scope:
    name:
      ru: Объём страхового покрытия
      en: Scope of cover
    description:
      ru: Перечень страховых событий и исключений по договору.
      en: The events that the contract covers and excludes.
    kind: range
    allowed: 0.1..10
  residence:
    name:
      ru: Место жительства
      en: Place of residence
    description:
      ru: Регион и населённый пункт, где живёт застрахованное лицо.
      en: The region and town where the insured person lives.
    kind: range
    per: object
    allowed: 0.1..5
  occupation:
    name:
      ru: Род занятий
      en: Line of work
    description:
      ru: Профессия и сфера деятельности застрахованного лица.
      en: The insured person's profession and field of work.
    kind: range
    per: object
    allowed: 0.1..10
  work_record:
    name:
      ru: Общий трудовой стаж
      en: Total years worked
    description:
      ru: Сколько лет застрахованное лицо проработало у всех работодателей.
      en: How many years the insured person has worked, for all employers.
    kind: range
    per: object
    allowed: 0.3..5
  franchise:
    name:
      ru: Франшиза
      en: Franchise
    description:
      ru: Наличие и размер франшизы.
      en: Whether there is a franchise (deductible), and how large it is.
    kind: range
    allowed: 0.3..1
  commission:
    name:
      ru: Комиссионное вознаграждение
      en: Commission paid
    description:
      ru: Размер комиссии, выплачиваемой по договору.
      en: The commission paid on the contract.
    kind: range
    allowed: 0.1..1
  demand:
    name:
      ru: Эластичность спроса
      en: Elasticity of demand
    description:
      ru: >-
        Чувствительность спроса к цене. Применяется, только если ожидаемые выплаты по портфелю не превышают
        нетто-премию.
      en: >-
        How demand responds to price. Applied only while the portfolio's expected payouts do not exceed
        its net premium.
    kind: range
    allowed: 0.7..1.3
    allowed_when: portfolio_loss_ratio <= 100
  other:
    name:
      ru: Прочие факторы риска
      en: Other risk factors
    description:
      ru: Иные обстоятельства, влияющие на степень риска.
      en: Other circumstances that bear on the risk.
    kind: range
    allowed: 0.1..10

document:
  insurance_rules:
    ru: Правила страхования финансовых рисков, связанных с потерей работы
    en: Rules of insurance against the financial risks of losing employment
  legal_basis:
    ru: >-
      Методика (I) расчёта тарифных ставок по массовым рисковым видам страхования, утверждённая распоряжением
      Росстрахнадзора от 08.07.1993 № 02-03-36
    en: >-
      Methodology No. 1 for calculating rates in mass risk lines of insurance, approved by Rosstrakhnadzor
      order No. 02-03-36 of 8 July 1993
  provisions:
    ru: |-
      Базовый тариф рассчитан на срок страхования один год. При ином сроке страховщик применяет коэффициент срока страхования.
      Нагрузка предназначена для покрытия расходов на ведение дела, включая комиссионное вознаграждение, и для формирования резерва предупредительных мероприятий.
      Нагрузка может быть уменьшена только за счёт комиссионного вознаграждения.
    en: |-
      The base rate is for one year of cover. For any other term the insurer applies the factor for the length of cover.
      The load pays for running the insurance, commission included, and for the reserve for preventive measures.
      The load may be lowered only by paying less commission.
  sources:
    ru: |-
      Собственная статистика страховщика
      Открытые данные других страховщиков
    en: |-
      The insurer's own statistics
      Other insurers' open data

examples:
  - name: Год по базовому тарифу
    premium: 11462.40
    request:
      start: 2027-01-01
      end: 2027-12-31
      lines:
        - risk: job_loss
          sum_insured: 180000
          count: 1
  - name: Тариф ограничен 95 %
    premium: 95000.00
    request:
      start: 2027-01-01
      end: 2027-12-31
      lines:
        - risk: job_loss
          sum_insured: 100000
          count: 1
      coefficients:
        age: 10
        occupation: 2
