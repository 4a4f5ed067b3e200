# A Tarifnik product file: one version of a tariff. Load it with import_tariff, or in admin.
format: 2
product: auditor-liability
name:
  ru: Профессиональная ответственность аудиторов
  en: Auditors' professional liability
description:
  ru: >-
    Страхование ответственности аудиторских организаций и индивидуальных аудиторов за вред третьим лицам
    и нарушение договора, а также расходов на защиту.
  en: >-
    Cover for audit firms and sole auditors against liability for harm to third parties and for breach
    of contract, and for the costs of defence.
count_label:
  ru: Число аудиторов или организаций
  en: Auditors or firms
starts_on: 2020-01-01

quantile_table: normal
guarantee: 0.95
contracts: 40
rate_decimals: 2

load: 55
term_rule: table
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
  12: 1.00

payment_plans:
  halves:
    name:
      ru: Двумя равными взносами
      en: In two equal instalments
    shares: 50; 50
    due_months: 0; 4
    allowed_when: months > 4

endorsements:
  allows_risk_increase: yes
  risk_increase_range: 1.04..1.50
  allows_termination: yes
  termination_keeps_load: yes

risks:
  harm:
    name:
      ru: Вред третьим лицам
      en: Harm to third parties
    covers:
      ru: >-
        Ответственность за вред, причинённый третьим лицам при осуществлении аудиторской деятельности.
      en: Liability for harm caused to third parties by audit work.
    clause: 3.1
    reference_rate: 0.4827
    perils:
      - probability: 0.000928
        mean_payout: 3730000
        mean_sum: 17916000
  contract:
    name:
      ru: Нарушение договора
      en: Breach of contract
    covers:
      ru: Ответственность за нарушение договора оказания аудиторских услуг.
      en: Liability for breach of an audit contract.
    clause: 3.1
    reference_rate: 0.1782
    perils:
      - probability: 0.000345
        mean_payout: 2340000
        mean_sum: 17916000
  defence:
    name:
      ru: Расходы на защиту
      en: Defence costs
    covers:
      ru: Расходы на выяснение обстоятельств, экспертизу и защиту от предъявленных требований.
      en: The costs of inquiry, of experts and of defence against a claim.
    clause: 3.1
    reference_rate: 0.1093
    perils:
      - probability: 0.000523
        mean_payout: 1150000
        mean_sum: 17916000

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
      ru: Безусловная вычитается из каждой выплаты, условная отсекает мелкие убытки.
      en: 'Unconditional: always deducted. Conditional: only bars small losses.'
    choices:
      unconditional:
        ru: Безусловная
        en: Unconditional
      conditional:
        ru: Условная
        en: Conditional

factors:
  exclusions:
    name:
      ru: Дополнительные исключения
      en: Additional exclusions
    description:
      ru: Договор содержит исключения из страхования сверх стандартных.
      en: The contract has exclusions beyond the standard ones.
    clause: 4.5
    kind: range
    allowed: 0.75..0.95
  refund:
    name:
      ru: Возврат премии при отказе от договора
      en: Refund on withdrawal
    description:
      ru: При отказе страхователя от договора ему возвращается часть премии.
      en: Part of the premium is returned if the policyholder withdraws.
    kind: range
    allowed: 1.08..1.26
  limits:
    name:
      ru: Лимиты ответственности
      en: Limits of liability
    description:
      ru: В пределах страховой суммы установлены лимиты ответственности.
      en: The contract sets limits of liability within the sum insured.
    clause: 5.3
    kind: range
    allowed: 0.30..0.95
  instalments:
    name:
      ru: Уплата премии в рассрочку
      en: Payment by instalments
    description:
      ru: Премия уплачивается несколькими взносами.
      en: The premium is paid in several instalments.
    clause: 7.4
    kind: range
    allowed: 1.04..1.12
  accounting:
    name:
      ru: Бухгалтерские и сопутствующие услуги
      en: Bookkeeping and related services
    description:
      ru: >-
        Страхователь также ведёт бухгалтерский учёт или оказывает иные связанные с аудитом услуги.
      en: The firm also keeps books or gives other services related to audit.
    kind: range
    allowed: 1.45..3.40
  other:
    name:
      ru: Прочие факторы риска
      en: Other risk factors
    description:
      ru: >-
        Стаж аудиторской деятельности, выручка, прошлые убытки, размер страховой суммы, особые условия
        договора.
      en: >-
        Years in practice, revenue, past claims, the size of the sum insured, special clauses.
    kind: range
    allowed: 0.2..6.5
  franchise:
    name:
      ru: Франшиза
      en: Franchise
    description:
      ru: Вид франшизы и её размер в процентах от страховой суммы.
      en: The kind of franchise (deductible), and its size in per cent of the sum insured.
    clause: 6.2.1, 6.2.2
    kind: table
    row_input: franchise_size
    column_input: franchise_kind
    table: |
      | franchise_size | unconditional | conditional |
      | (0, 1]         | 0.98          | 0.99        |
      | (1, 2]         | 0.96          | 0.98        |
      | (2, 3]         | 0.94          | 0.97        |
      | (3, 4]         | 0.93          | 0.96        |
      | (4, 5]         | 0.92          | 0.94        |
      | (5, 6]         | 0.90          | 0.92        |
      | (6, 7]         | 0.88          | 0.90        |
      | (7, 8]         | 0.85          | 0.87        |
      | (8, 9]         | 0.82          | 0.85        |
      | (9, 100)       | 0.62..0.80    | 0.65..0.84  |

document:
  insurance_rules:
    ru: Правила страхования профессиональной ответственности аудиторов
    en: Rules of insurance of auditors' professional liability
  legal_basis:
    ru: |-
      Закон Российской Федерации от 27.11.1992 № 4015-1 «Об организации страхового дела в Российской Федерации»
      Федеральный закон от 02.11.2013 № 293-ФЗ «Об актуарной деятельности в Российской Федерации»
      Указание Банка России от 12.08.2019 № 5231-У
      Федеральный стандарт актуарной деятельности об общих требованиях к её осуществлению от 12.11.2014
      Федеральный стандарт актуарной деятельности о тарификации по страхованию иному, чем страхование жизни, от 24.06.2019
    en: |-
      Law of the Russian Federation No. 4015-1 of 27 November 1992 on the organisation of insurance business
      Federal Law No. 293-FZ of 2 November 2013 on actuarial activity
      Bank of Russia Direction No. 5231-U of 12 August 2019
      The federal actuarial standard on general requirements, of 12 November 2014
      The federal actuarial standard on non-life ratemaking, of 24 June 2019
  insured_event:
    ru: |-
      Страховым случаем является причинение вреда непреднамеренной ошибкой, допущенной в аудиторской работе, если соблюдены все следующие условия:
      - ошибка допущена в течение срока страхования либо в согласованный предшествующий период и не была известна при заключении договора;
      - вред причинён в течение срока страхования;
      - требование о возмещении предъявлено в течение срока страхования;
      - ответственность установлена судом либо признана с письменного согласия страховщика;
      - решение суда или признание ответственности может последовать и после окончания срока страхования;
      - вред является прямым следствием ошибки.
    en: |-
      The insured event is harm caused by an unintended error in audit work, on all of these conditions:
      - the error was made within the term or in an agreed earlier period, and was not known when the contract was signed;
      - the harm was done within the term;
      - the claim was made within the term;
      - liability is set by a court, or admitted with the insurer's written consent;
      - that judgment or admission may come after the term has ended;
      - the harm is the direct result of the error.
  provisions:
    ru: |-
      Базовые тарифы рассчитаны на срок страхования один год, без франшизы и лимитов ответственности, при единовременной уплате премии.
      Страховая сумма устанавливается по каждому риску либо единой по всем трём рискам.
      Объекты страхования определены в пункте 3.1 Правил страхования, условная франшиза — в пункте 6.2.1, безусловная — в пункте 6.2.2, последствия увеличения степени риска — в разделе 9.
    en: |-
      The base rates are for one year of cover, with no franchise or limits of liability, and with the premium paid at once.
      The sum insured is set for each risk, or as one sum for all three.
      The rules of insurance define the objects of insurance in clause 3.1, a conditional franchise in 6.2.1, an unconditional one in 6.2.2, and the effects of an increase of risk in section 9.
  sources:
    ru: |-
      Собственная статистика страховщика за 2017–2019 годы
      Данные саморегулируемых организаций аудиторов
      Экспертные оценки
    en: |-
      The insurer's own statistics for 2017–2019
      Data of auditors' self-regulatory bodies
      Expert estimates

sections:
  technical_tariffs:
    name:
      ru: Расчёт технических тарифов
      en: The calculation of technical tariffs
    place: appendix
    text:
      ru: |-
        Вероятность страхового случая оценивается по наблюдаемому портфелю как q = M / N, где M — число страховых случаев, а N — экспозиция, то есть суммарное время действия договоров в годах.
        Технический тариф равен сумме основной части нетто-ставки и рисковой надбавки. Надбавка покрывает случайное превышение выплат над ожидаемыми: она тем выше, чем выше гарантия безопасности и чем меньше ожидаемое число страховых случаев.
        Границы поправочного коэффициента определяются сравнением наименее и наиболее убыточных групп договоров с портфелем в целом:
        | Граница | Формула |
        | нижняя | Kmin = (qmin / q) · (rmin / r) |
        | верхняя | Kmax = (qmax / q) · (rmax / r) |
        Здесь r — отношение средней выплаты к средней страховой сумме по портфелю, а индексы min и max отмечают показатели этих двух групп.
      en: |-
        The probability of a claim is estimated from the observed portfolio as q = M / N, where M is the number of claims and N is the exposure: the time for which its contracts ran, in years.
        A technical tariff is the basic part of the net rate plus the risk loading. The loading covers a chance excess of payouts over those expected. It grows with the guarantee, and falls as more claims are expected.
        A coefficient's bounds come from comparing the least and the most costly groups of contracts with the whole portfolio:
        | Bound | Formula |
        | lower | Kmin = (qmin / q) · (rmin / r) |
        | upper | Kmax = (qmax / q) · (rmax / r) |
        Here r is the portfolio's ratio of the mean payout to the mean sum insured, and min and max mark the figures of those two groups.

examples:
  - name: Три риска на год
    premium: 137953.20
    request:
      start: 2027-01-01
      end: 2027-12-31
      lines:
        - risk: harm
          sum_insured: 17916000
          count: 1
        - risk: contract
          sum_insured: 17916000
          count: 1
        - risk: defence
          sum_insured: 17916000
          count: 1
  - name: Безусловная франшиза 9 %
    premium: 3936.00
    request:
      start: 2027-01-01
      end: 2027-12-31
      lines:
        - risk: harm
          sum_insured: 1000000
          count: 1
      inputs:
        franchise_kind: unconditional
        franchise_size: 9
