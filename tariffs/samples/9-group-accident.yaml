# A Tarifnik product file: one version of a tariff. Load it with import_tariff, or in admin.
format: 2
product: group-accident
name:
  ru: Коллективное страхование от несчастных случаев
  en: Group personal accident
description:
  ru: >-
    Страхование работников организации по списку: у каждого свои возраст, профессия и страховые суммы.
  en: >-
    Cover for a firm's staff by a list, in which each person has their own age, occupation and sums insured.
count_label:
  ru: Число человек
  en: People
object_label:
  ru: Застрахованный
  en: Insured person
starts_on: 2020-01-01

load: 35
coefficient_bounds: 0.5..3
beyond_bounds: hold
premium_decimals: 0
term_rule: days

endorsements:
  allows_termination: yes
  termination_keeps_load: yes
  amendments: months
  cooling_off_days: 14
  refunds:
    risk_ceased: pro_rata
    refusal: none
    cooling_off: pro_rata

risks:
  death:
    name:
      ru: Смерть
      en: Death
    covers:
      ru: Смерть в результате несчастного случая.
      en: Death caused by an accident.
    approved_rate: 0.18
    rate_bounds: 0.1..0.5
  disability:
    name:
      ru: Инвалидность
      en: Disability
    covers:
      ru: Установление группы инвалидности в результате несчастного случая.
      en: A disability group assigned as the result of an accident.
    approved_rate: 0.11
  injury:
    name:
      ru: Травма
      en: Injury
    covers:
      ru: Телесное повреждение в результате несчастного случая.
      en: Bodily injury caused by an accident.
    approved_rate: 0.42
    sums: 10000..1000000

inputs:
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
  sex:
    name:
      ru: Пол
      en: Sex
    type: choice
    per: object
    help:
      ru: Нужен для лиц от 36 до 55 лет.
      en: Needed for people aged 36 to 55.
    choices:
      male:
        ru: Мужской
        en: Male
      female:
        ru: Женский
        en: Female
  occupation:
    name:
      ru: Группа профессий
      en: Occupation
    type: choice
    per: object
    default: office
    choices:
      office:
        ru: Служащие
        en: Office staff
      worker:
        ru: Рабочие
        en: Manual workers
      driver:
        ru: Водители
        en: Drivers
      miner:
        ru: Подземные работы
        en: Underground work
  hours:
    name:
      ru: Время действия
      en: Hours of cover
    type: choice
    default: always
    choices:
      always:
        ru: Круглосуточно
        en: Round the clock
      work:
        ru: На работе
        en: At work

factors:
  short:
    name:
      ru: Срок до 15 дней
      en: Up to 15 days
    description:
      ru: Доля годовой премии за короткий срок.
      en: The share of the annual premium for a short term.
    role: term
    kind: table
    allowed_when: days <= 15
    row_input: days
    table: |
      | [1, 5]   | 0.02 |
      | [6, 10]  | 0.03 |
      | [11, 15] | 0.04 |
  agreed_term:
    name:
      ru: Согласованный коэффициент срока
      en: Agreed term factor
    description:
      ru: Доля годовой премии с учётом сезонности работ.
      en: The share of the annual premium, allowing for seasonal work.
    role: term
    kind: range
    allowed: 0.2..0.9
    allowed_when: months < 12
  person:
    name:
      ru: Возраст и пол
      en: Age and sex
    description:
      ru: Возраст в полных годах на дату начала страхования, пол и риск.
      en: The age in whole years at the start of cover, the sex and the risk.
    kind: table
    row_input: [age, sex]
    column_input: risk
    table: |
      | age      | sex    | death | disability | injury |
      | [16, 35] | *      | 0.8   | 0.8        | 1.1    |
      | [36, 55] | male   | 1.2   | 1.1        | 1      |
      | [36, 55] | female | 0.9   | 1          | 0.9    |
      | (55, ∞)  | *      | 1.9   | 1.7        | 1.2    |
  occupation:
    name:
      ru: Профессия
      en: Occupation
    description:
      ru: Опасность выполняемой работы.
      en: How hazardous the work is.
    kind: table
    row_input: occupation
    table: |
      | office | 1        |
      | worker | 1.4      |
      | driver | 1.6      |
      | miner  | 2.2..3.5 |
  hours:
    name:
      ru: Только на работе
      en: At work only
    description:
      ru: Страхование действует только при исполнении трудовых обязанностей.
      en: The cover applies only in the course of work.
    kind: formula
    formula: 0.7
    allowed_when: hours == "work"
  headcount:
    name:
      ru: Численность
      en: Headcount
    description:
      ru: Число человек, застрахованных по одному договору.
      en: How many people one contract insures.
    kind: table
    row_input: total_count
    table: |
      | [1, 4]  | 1    |
      | [5, 49] | 0.93 |
      | (49, ∞) | 0.85 |
  underwriter:
    name:
      ru: Оценка андеррайтера
      en: Underwriter's assessment
    description:
      ru: Состояние охраны труда и несчастные случаи прошлых лет.
      en: Safety at work, and the accidents of past years.
    kind: range
    allowed: 0.5..2

rules:
  too_old:
    when: age > 90
    action: decline
    message:
      ru: Лица старше 90 лет не страхуются.
      en: People over 90 are not insured.
  elderly:
    when: age > 70
    action: refer
    message:
      ru: Лица старше 70 лет страхуются с согласия старшего андеррайтера.
      en: People over 70 are insured with a senior underwriter's consent.
    risks: [death]

document:
  insurance_rules:
    ru: Правила коллективного страхования от несчастных случаев
    en: Rules of group personal accident insurance
  legal_basis:
    ru: |-
      Гражданский кодекс Российской Федерации, глава 48
      Закон Российской Федерации от 27.11.1992 № 4015-1 «Об организации страхового дела в Российской Федерации»
    en: |-
      The Civil Code of the Russian Federation, chapter 48
      Law of the Russian Federation No. 4015-1 of 27 November 1992 on the organisation of insurance business
  provisions:
    ru: Базовые тарифы установлены на один год круглосуточного страхования.
    en: The base rates are for one year of cover, round the clock.
  sources:
    ru: Все тарифы и коэффициенты вымышлены и служат только примером.
    en: All rates and coefficients are made up, and serve only as an example.

examples:
  - name: Своя сумма по каждому риску
    premium: 2364.00
    request:
      start: 2027-01-01
      end: 2027-12-31
      objects:
        - count: 1
          inputs:
            birth: 1997-05-05
          covers:
            - risk: death
              sum_insured: 1000000
            - risk: injury
              sum_insured: 200000
  - name: Коэффициенты и тариф на верхних границах
    premium: 11000.00
    request:
      start: 2027-01-01
      end: 2027-12-31
      objects:
        - count: 1
          inputs:
            birth: 1966-01-01
            occupation: driver
          covers:
            - risk: death
              sum_insured: 1000000
            - risk: disability
              sum_insured: 1000000
            - risk: injury
              sum_insured: 214286
      coefficients:
        underwriter: 2
