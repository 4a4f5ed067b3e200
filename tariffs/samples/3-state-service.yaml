# A Tarifnik product file: one version of a tariff. Load it with import_tariff, or in admin.
format: 2
product: state-service
name:
  ru: Жизнь и здоровье военнослужащих и сотрудников
  en: Life and health of military and uniformed staff
description:
  ru: >-
    Обязательное государственное страхование жизни и здоровья военнослужащих и приравненных к ним лиц,
    по семи тарифным группам.
  en: >-
    Compulsory state cover for the life and health of military and uniformed staff, in seven rating groups.
count_label:
  ru: Численность
  en: Headcount
starts_on: 2020-01-01

quantile_table: classic
guarantee: 0.9
contracts: 1000000
rate_decimals: 5

load: 6
allowed_loads: 0; 0.1; 0.2; 0.3; 0.4; 0.5; 0.6; 0.7; 0.8; 0.9; 1; 2; 3; 4; 5; 6
term_rule: months

endorsements:
  allows_sum_change: yes
  allows_count_change: yes
  allows_indexation: yes
  allows_termination: yes
  amendments: months

risks:
  group_1:
    name:
      ru: Группа 1. Министерство обороны
      en: 'Group 1: Ministry of Defence'
    covers:
      ru: >-
        Военнослужащие Министерства обороны. Гибель, инвалидность, увечье, увольнение призывника по негодности
        к службе.
      en: >-
        Military personnel of the Ministry of Defence. Death, disability, injury, and discharge of a conscript
        as unfit.
    contracts: 1000000
    approved_rate: 0.53974
    default_sum: 2000000
    perils:
      - name:
          ru: Гибель (смерть)
          en: Death
        probability: 0.00175
        claims: 1745
        exposure: 1000000
        payout_ratio: 1.027
      - name:
          ru: Инвалидность
          en: Disability
        probability: 0.00414
        claims: 4139
        exposure: 1000000
        payout_ratio: 0.470
      - name:
          ru: Увечье (ранение, травма, контузия)
          en: Injury
        probability: 0.02085
        claims: 20853
        exposure: 1000000
        payout_ratio: 0.044
      - name:
          ru: Увольнение по негодности к службе
          en: Discharge as unfit
        probability: 0.01342
        claims: 13420
        exposure: 1000000
        payout_ratio: 0.026
  group_2:
    name:
      ru: Группа 2. Органы внутренних дел
      en: 'Group 2: Interior Ministry staff'
    covers:
      ru: Сотрудники органов внутренних дел. Гибель, инвалидность, увечье.
      en: Staff of the Interior Ministry. Death, disability and injury.
    contracts: 400000
    approved_rate: 0.33571
    default_sum: 2000000
    perils:
      - name:
          ru: Гибель (смерть)
          en: Death
        probability: 0.001364
        claims: 546
        exposure: 400000
        payout_ratio: 1.026
      - name:
          ru: Инвалидность
          en: Disability
        probability: 0.002332
        claims: 933
        exposure: 400000
        payout_ratio: 0.404
      - name:
          ru: Увечье (ранение, травма, контузия)
          en: Injury
        probability: 0.014736
        claims: 5895
        exposure: 400000
        payout_ratio: 0.048
  group_3:
    name:
      ru: Группа 3. Внутренние войска
      en: 'Group 3: internal troops'
    covers:
      ru: >-
        Военнослужащие внутренних войск. Гибель, инвалидность, увечье, увольнение призывника по негодности
        к службе.
      en: >-
        Military personnel of the internal troops. Death, disability, injury, and discharge of a conscript
        as unfit.
    contracts: 150000
    approved_rate: 0.38933
    rate_note:
      ru: >-
        Утверждённый тариф установлен по трём событиям, без увольнения по негодности к службе.
      en: The approved rate is set on three perils, without discharge as unfit.
    default_sum: 2000000
    perils:
      - name:
          ru: Гибель (смерть)
          en: Death
        probability: 0.001531
        claims: 230
        exposure: 150000
        payout_ratio: 1.026
      - name:
          ru: Инвалидность
          en: Disability
        probability: 0.002572
        claims: 386
        exposure: 150000
        payout_ratio: 0.482
      - name:
          ru: Увечье (ранение, травма, контузия)
          en: Injury
        probability: 0.013443
        claims: 2016
        exposure: 150000
        payout_ratio: 0.049
      - name:
          ru: Увольнение по негодности к службе
          en: Discharge as unfit
        probability: 0.010022
        claims: 1665
        exposure: 150000
        payout_ratio: 0.026
  group_4:
    name:
      ru: Группа 4. Вневедомственная охрана МВД
      en: 'Group 4: Interior Ministry contract guards'
    covers:
      ru: >-
        Сотрудники подразделений МВД, охраняющих объекты по договорам. Гибель, инвалидность, увечье.
      en: >-
        Interior Ministry staff who guard property under contract. Death, disability and injury.
    contracts: 140000
    approved_rate: 0.01278
    default_sum: 2000000
    perils:
      - name:
          ru: Гибель (смерть)
          en: Death
        probability: 0.000023
        claims: 3
        exposure: 140000
        payout_ratio: 1.026
      - name:
          ru: Инвалидность
          en: Disability
        probability: 0.000106
        claims: 15
        exposure: 140000
        payout_ratio: 0.484
      - name:
          ru: Увечье (ранение, травма, контузия)
          en: Injury
        probability: 0.000313
        claims: 44
        exposure: 140000
        payout_ratio: 0.049
  group_5:
    name:
      ru: Группа 5. Уголовно-исполнительная система
      en: 'Group 5: penal service'
    covers:
      ru: >-
        Сотрудники учреждений и органов уголовно-исполнительной системы. Гибель, инвалидность, увечье.
      en: Staff of the penal service. Death, disability and injury.
    contracts: 250000
    approved_rate: 0.42142
    default_sum: 2000000
    perils:
      - name:
          ru: Гибель (смерть)
          en: Death
        probability: 0.001011
        claims: 253
        exposure: 250000
        payout_ratio: 1.028
      - name:
          ru: Инвалидность
          en: Disability
        probability: 0.005097
        claims: 1274
        exposure: 250000
        payout_ratio: 0.409
      - name:
          ru: Увечье (ранение, травма, контузия)
          en: Injury
        probability: 0.017445
        claims: 4361
        exposure: 250000
        payout_ratio: 0.040
  group_6:
    name:
      ru: Группа 6. Органы наркоконтроля
      en: 'Group 6: drug control service'
    covers:
      ru: Сотрудники органов по контролю за оборотом наркотиков. Гибель, инвалидность, увечье.
      en: Staff of the drug control service. Death, disability and injury.
    contracts: 30000
    approved_rate: 0.36561
    rate_note:
      ru: >-
        Собственной статистики по группе нет: вероятности и отношения выплаты к страховой сумме приняты
        по группе 2.
      en: >-
        The group has no statistics of its own: its probabilities and payout ratios are those of group
        2.
    default_sum: 2000000
    perils:
      - name:
          ru: Гибель (смерть)
          en: Death
        probability: 0.001364
        claims: 41
        exposure: 30000
        payout_ratio: 1.026
      - name:
          ru: Инвалидность
          en: Disability
        probability: 0.002332
        claims: 70
        exposure: 30000
        payout_ratio: 0.404
      - name:
          ru: Увечье (ранение, травма, контузия)
          en: Injury
        probability: 0.014736
        claims: 442
        exposure: 30000
        payout_ratio: 0.048
  group_7:
    name:
      ru: Группа 7. Противопожарная служба
      en: 'Group 7: fire service'
    covers:
      ru: >-
        Сотрудники Государственной противопожарной службы. Гибель, инвалидность, увечье, увольнение по
        негодности к службе.
      en: Staff of the state fire service. Death, disability, injury, and discharge as unfit.
    contracts: 150000
    approved_rate: 0.48232
    default_sum: 2000000
    perils:
      - name:
          ru: Гибель (смерть)
          en: Death
        probability: 0.001053
        claims: 158
        exposure: 150000
        payout_ratio: 1.026
      - name:
          ru: Инвалидность
          en: Disability
        probability: 0.004737
        claims: 710
        exposure: 150000
        payout_ratio: 0.456
      - name:
          ru: Увечье (ранение, травма, контузия)
          en: Injury
        probability: 0.022200
        claims: 3330
        exposure: 150000
        payout_ratio: 0.047
      - name:
          ru: Увольнение по негодности к службе
          en: Discharge as unfit
        probability: 0.000842
        claims: 137
        exposure: 150000
        payout_ratio: 0.026

factors:
  adjustment:
    name:
      ru: Численность и убыточность
      en: Headcount and claims experience
    description:
      ru: Число застрахованных лиц и выплаты за прошлые периоды.
      en: The number of people insured, and the payouts of past periods.
    kind: range
    allowed: 0.1..0.99; 1.01..5

document:
  insurance_rules:
    ru: >-
      Правила обязательного государственного страхования жизни и здоровья военнослужащих и приравненных
      к ним лиц
    en: >-
      Rules of compulsory state insurance of the life and health of military and uniformed staff
  legal_basis:
    ru: |-
      Методика (I) расчёта тарифных ставок по массовым рисковым видам страхования, утверждённая распоряжением Росстрахнадзора от 08.07.1993 № 02-03-36
      Т. Мак. Математика рискового страхования
    en: |-
      Methodology No. 1 for calculating rates in mass risk lines of insurance, approved by Rosstrakhnadzor order No. 02-03-36 of 8 July 1993
      T. Mack, The Mathematics of Risk Insurance
  provisions:
    ru: |-
      Тариф установлен в процентах от наибольшей из выплат, которая принимается за страховую сумму на одного застрахованного.
      Размеры выплат: в случае гибели (смерти) — 2 000 000 ₽; при инвалидности I, II и III группы — 1 500 000, 1 000 000 и 500 000 ₽; при тяжёлом и лёгком увечье — 200 000 и 50 000 ₽; при увольнении военнослужащего по призыву по негодности к службе — 50 000 ₽.
      Выплаты ежегодно индексируются. В отношениях средней выплаты к страховой сумме учтена индексация на 6 %, поэтому они могут превышать единицу.
      В течение одного года после окончания службы страховыми случаями остаются только смерть и инвалидность вследствие увечья или заболевания, полученных в период службы.
      В силу закона нагрузка не может превышать 6 %.
    en: |-
      The rate is in per cent of the largest benefit, which is taken as the sum insured per person.
      The benefits are 2,000,000 ₽ on death; 1,500,000, 1,000,000 and 500,000 ₽ for disability of group I, II and III; 200,000 and 50,000 ₽ for a severe and a light injury; and 50,000 ₽ when a conscript is discharged as unfit.
      The benefits are indexed yearly. The payout ratios allow for indexation of 6%, so they may exceed 1.
      For a year after service ends, death and disability stay covered only if they come of an injury or an illness got during service.
      By law the load may not exceed 6%.
  sources:
    ru: |-
      Журналы учёта убытков страховщика за 2009–2011 годы
      Отчётность двух других страховщиков за 2005–2010 годы
      Данные Росстата
    en: |-
      The insurer's claims journals for 2009–2011
      Two other insurers' reports for 2005–2010
      Rosstat data

sections:
  estimates:
    name:
      ru: Оценка исходных показателей
      en: How the statistics are estimated
    place: after_statistics
    text:
      ru: |-
        Вероятность каждого страхового события оценивается как q = M / N, где M — число страховых случаев, а N — число застрахованных. Средняя выплата Sв равна сумме выплат, делённой на M.
        В тарифных группах 1 и 7 случаи инвалидности распределяются так:
        | Группа инвалидности | Доля случаев, % |
        | I | 11 |
        | II | 61 |
        | III | 28 |
      en: |-
        Each peril's probability is estimated as q = M / N, where M is the number of claims and N the number of people insured. The mean payout Sb is the total paid, divided by M.
        In rating groups 1 and 7, the cases of disability divide as follows:
        | Disability group | Share of cases, % |
        | I | 11 |
        | II | 61 |
        | III | 28 |
  business_plan:
    name:
      ru: Тариф для бизнес-плана
      en: The rate for the business plan
    place: after_base_rates
    text:
      ru: >-
        В бизнес-плане используется средневзвешенный тариф. Весом тарифа каждой группы служит произведение
        её средней страховой суммы на численность застрахованных.
      en: >-
        The business plan uses a weighted mean rate. Each group's rate is weighted by its mean sum insured
        times its headcount.
  joiners_and_leavers:
    name:
      ru: Включение и исключение застрахованных лиц
      en: People who join and leave
    place: last
    text:
      ru: >-
        Поимённо указанные лица включаются в договор и исключаются из него каждое со своей страховой суммой
        (пункт 7.13 Правил страхования). Доплата или возврат равны сумме по этим лицам произведений: страховая
        сумма × тариф × m / 12, где m — число месяцев до окончания договора.
      en: >-
        Named people join and leave the contract, each with their own sum insured (clause 7.13 of the
        rules of insurance). The surcharge or refund is the total, over those people, of sum insured ×
        rate × m / 12, where m is the number of months to the end of the contract.

examples:
  - name: Миллион человек на год
    premium: 10794800000.00
    request:
      start: 2027-01-01
      end: 2027-12-31
      lines:
        - risk: group_1
          sum_insured: 2000000
          count: 1000000
  - name: Неполный месяц и сниженная нагрузка
    premium: 13524214.57
    request:
      start: 2027-01-01
      end: 2027-07-01
      lines:
        - risk: group_2
          sum_insured: 2000000
          count: 1500
        - risk: group_7
          sum_insured: 2000000
          count: 1500
      load: 0.5
