# A Tarifnik product file: one version of a tariff. Load it with import_tariff, or in admin.
format: 2
product: job-loss-extended
name:
  ru: 'Потеря работы: расширенная программа'
  en: 'Job loss: extended cover'
description:
  ru: >-
    Страхование на случай вынужденного увольнения, увольнения по соглашению сторон и снижения заработной
    платы.
  en: Cover for involuntary dismissal, dismissal by agreement, and a cut in salary.
count_label:
  ru: Число застрахованных
  en: People insured
object_label:
  ru: Застрахованный
  en: Insured person
starts_on: 2020-01-01

quantile_table: normal
guarantee: 0.95
contracts: 5000
rate_decimals: 2

load: 97
allowed_loads: 0..97
term_rule: table
term_table:
  1: 0.20
  2: 0.30
  3: 0.50
  4: 0.60
  5: 0.65
  6: 0.70
  7: 0.75
  8: 0.80
  9: 0.85
  10: 0.90
  11: 0.95
  12: 1.00

endorsements:
  allows_termination: yes
  termination_keeps_load: yes
  amendments: months

risks:
  involuntary:
    name:
      ru: Вынужденное увольнение
      en: Involuntary dismissal
    covers:
      ru: >-
        Увольнение по одному из девяти оснований, предусмотренных статьями 77, 81 и 83 Трудового кодекса
        РФ, с последующей регистрацией в качестве безработного.
      en: >-
        Dismissal on one of nine grounds in articles 77, 81 and 83 of the Labour Code, followed by registered
        unemployment.
    reference_rate: 17.9001
    perils:
      - probability: 0.004079
        mean_payout: 11000
        mean_sum: 12000
  agreement:
    name:
      ru: Увольнение по соглашению сторон
      en: Dismissal by agreement
    covers:
      ru: >-
        Увольнение по соглашению сторон (статья 78 Трудового кодекса РФ) по инициативе работодателя, без
        выходного пособия, с последующей регистрацией в качестве безработного.
      en: >-
        Dismissal by agreement (Labour Code, article 78) at the employer's initiative, without severance
        pay, followed by registered unemployment.
    reference_rate: 10.9393
    perils:
      - probability: 0.002449
        mean_payout: 12000
        mean_sum: 14000
  pay_cut:
    name:
      ru: Снижение заработной платы
      en: Salary cut
    covers:
      ru: >-
        Снижение оклада, без учёта премий и иных выплат, на 15 % и более, если договором не установлено
        иное, из-за изменения технологических условий труда (статья 74 Трудового кодекса РФ).
      en: >-
        A cut of the salary proper, apart from bonuses and other pay, by 15% or more unless the contract
        says otherwise, after a technological change in working conditions (Labour Code, article 74).
    reference_rate: 12.6445
    perils:
      - probability: 0.004114
        mean_payout: 9000
        mean_sum: 14000

inputs:
  franchise_size:
    name:
      ru: Размер франшизы
      en: Franchise size
    type: decimal
    unit:
      ru: '% страховой суммы'
      en: '% of the sum insured'
    help:
      ru: Если франшизы нет, оставьте поле пустым или укажите 0.
      en: With no franchise, leave this empty or enter 0.
    bounds: '[0, 100)'
    none_value: 0
  franchise_kind:
    name:
      ru: Вид франшизы
      en: Franchise kind
    type: choice
    help:
      ru: >-
        Безусловная франшиза вычитается из каждой выплаты. При условной убыток, превысивший франшизу,
        возмещается полностью, а меньший не возмещается.
      en: >-
        An unconditional franchise is deducted from every payout. Under a conditional one, a loss above
        the franchise is paid in full, and a smaller loss is not paid.
    choices:
      unconditional:
        ru: Безусловная
        en: Unconditional
      conditional:
        ru: Условная
        en: Conditional

factors:
  age:
    name:
      ru: Возраст застрахованного
      en: Age of the insured
    description:
      ru: Возраст застрахованного лица на дату заключения договора.
      en: The insured person's age when the contract is made.
    kind: range
    per: object
    allowed: 0.2..6.4
  scope:
    name:
      ru: Объём страхового покрытия
      en: Scope of cover
    description:
      ru: Перечень страховых событий и исключений по договору.
      en: The events that the contract covers and excludes.
    kind: range
    allowed: 0.2..7.2
  payout_option:
    name:
      ru: Вариант выплаты
      en: Payout option
    description:
      ru: Порядок страховой выплаты, выбранный в договоре.
      en: How the contract says that the benefit is paid.
    kind: range
    allowed: 0.25..7.1
  residence:
    name:
      ru: Место жительства
      en: Place of residence
    description:
      ru: Регион и населённый пункт, где живёт застрахованное лицо.
      en: The region and town where the insured person lives.
    kind: range
    per: object
    allowed: 0.15..5.3
  occupation:
    name:
      ru: Род занятий
      en: Line of work
    description:
      ru: Профессия и сфера деятельности застрахованного лица.
      en: The insured person's profession and field of work.
    kind: range
    per: object
    allowed: 0.15..7.3
  work_record:
    name:
      ru: Общий трудовой стаж
      en: Total years worked
    description:
      ru: Сколько лет застрахованное лицо проработало у всех работодателей.
      en: How many years the insured person has worked, for all employers.
    kind: range
    per: object
    allowed: 0.45..5.1
  waiting_period:
    name:
      ru: Период ожидания
      en: Waiting period
    description:
      ru: Наличие и продолжительность периода ожидания.
      en: Whether there is a waiting period, and how long it is.
    kind: range
    allowed: 0.33..6.2
  other:
    name:
      ru: Прочие факторы риска
      en: Other risk factors
    description:
      ru: Условия труда, отрасль, финансовое положение работодателя, экономика региона.
      en: Working conditions, the industry, the employer's finances, the regional economy.
    kind: range
    allowed: 0.3..7.6
  franchise:
    name:
      ru: Франшиза
      en: Franchise
    description:
      ru: Вид франшизы и её размер в процентах от страховой суммы.
      en: The kind of franchise (deductible), and its size in per cent of the sum insured.
    kind: table
    row_input: franchise_size
    column_input: franchise_kind
    table: |
      | franchise_size | unconditional | conditional |
      | (0, 5]         | 0.95          | 0.90        |
      | (5, 10]        | 0.90          | 0.85        |
      | [15, 20]       | 0.80          | 0.80        |
      | (20, 25]       | 0.70          | 0.75        |
      | (25, 100)      | 0.43..0.68    | 0.60..0.74  |

document:
  insurance_rules:
    ru: Правила страхования финансовых рисков, связанных с потерей работы
    en: Rules of insurance against the financial risks of losing employment
  legal_basis:
    ru: >-
      Общая методика страховщика для расчёта тарифов по страхованию иному, чем страхование жизни
    en: The insurer's own general methodology for non-life rates
  insured_event:
    ru: |-
      Вынужденным признаётся увольнение по следующим основаниям Трудового кодекса РФ:
      - ликвидация работодателя (пункт 1 статьи 81);
      - сокращение численности или штата (пункт 2 статьи 81);
      - отказ от перевода, необходимого по медицинскому заключению (пункт 8 статьи 77);
      - отказ от переезда вместе с работодателем (пункт 9 статьи 77);
      - несоответствие должности по результатам аттестации (пункт 3 статьи 81);
      - смена собственника организации, для её руководящих работников (пункт 4 статьи 81);
      - смерть работодателя (пункт 6 статьи 83);
      - восстановление работника, ранее выполнявшего эту работу (пункт 2 статьи 83);
      - объявленные чрезвычайные обстоятельства (пункт 7 статьи 83).
    en: |-
      A dismissal is involuntary on these grounds of the Labour Code:
      - liquidation of the employer (article 81, item 1);
      - redundancy (article 81, item 2);
      - refusing a transfer that is needed on medical grounds (article 77, item 8);
      - refusing to move with the employer (article 77, item 9);
      - failing an appraisal (article 81, item 3);
      - a change of the firm's owner, for its top managers (article 81, item 4);
      - the employer's death (article 83, item 6);
      - reinstatement of the post's former holder (article 83, item 2);
      - a declared emergency (article 83, item 7).
  provisions:
    ru: Базовые тарифы рассчитаны на срок страхования один год, без франшизы.
    en: The base rates are for one year of cover, with no franchise.
  sources:
    ru: |-
      Собственная статистика страховщика за 2017–2020 годы
      Экспертные оценки
    en: |-
      The insurer's own statistics for 2017–2020
      Expert estimates

examples:
  - name: Три риска при нагрузке 70 %
    premium: 4977.60
    request:
      start: 2027-01-01
      end: 2027-12-31
      lines:
        - risk: involuntary
          sum_insured: 120000
          count: 1
        - risk: agreement
          sum_insured: 120000
          count: 1
        - risk: pay_cut
          sum_insured: 120000
          count: 1
      load: 70
  - name: Срок три месяца
    premium: 10740.00
    request:
      start: 2027-01-01
      end: 2027-03-31
      lines:
        - risk: involuntary
          sum_insured: 120000
          count: 1
