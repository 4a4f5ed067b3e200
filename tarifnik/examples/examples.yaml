insurer:
  name_ru: АО «Пример страховщика»
  name_en: Example Insurer JSC
  address_ru: Пример. Укажите свои реквизиты в разделе «Администрирование»
  address_en: An example. Enter your own details under Administration

# These bind the example user alone, and nobody who is added later.
limits:
  - {user: underwriter, discount: 40, backdating: 30}
  - {user: underwriter, product: auditor-liability, total_sum: 100000000}

# An `entry` is the body of POST quotes/ without its dates. Beyond a limit, the step `issue` refers the quote.
quotes:
  - author: underwriter
    step: issue
    starts_in_days: 0
    months: 12
    entry:
      product: auditor-liability
      policyholder: ООО «Пример аудиторской фирмы»
      lines:
        - {risk: harm, sum_insured: 10000000}
        - {risk: defence, sum_insured: 2000000}
      inputs: {franchise_kind: unconditional, franchise_size: 2.5}
      coefficients: {instalments: 1.05}
      reasons: {instalments: Премия уплачивается двумя равными взносами.}

  - author: senior
    step: issue
    starts_in_days: 0
    months: 12
    entry:
      product: state-service
      policyholder: Пример управления пожарной охраны
      lines:
        - {risk: group_7, sum_insured: 2000000, count: 1250}
      coefficients: {adjustment: 0.95}
      reasons: {adjustment: За три года выплаты ниже расчётных.}

  - author: underwriter
    step: issue
    starts_in_days: 7
    months: 3
    entry:
      product: passenger-accident
      policyholder: ООО «Пример автобусного парка»
      lines:
        - {risk: death, sum_insured: 1000000, count: 12000}
        - {risk: injury, sum_insured: 500000, count: 12000}
      inputs: {vehicle: bus, seats: 45, route: suburban, driver_years: 7, seat_belts: "yes", trip_minutes: 50}
      coefficients: {driver_years: 1.25}
      reasons: {driver_years: "Средний стаж водителей 7 лет, аварий по их вине не было."}

  - author: underwriter
    step: issue
    starts_in_days: 14
    months: 12
    entry:
      product: auditor-liability
      policyholder: АО «Пример аудиторской сети»
      lines:
        - {risk: harm, sum_insured: 120000000}
        - {risk: contract, sum_insured: 30000000}
      coefficients: {limits: 0.8}
      reasons: {limits: Лимит по одному случаю равен четверти страховой суммы.}

  - author: underwriter
    step: save
    starts_in_days: 10
    months: 6
    entry:
      product: job-loss-extended
      policyholder: Пример заёмщика по ипотеке
      lines:
        - {risk: involuntary, sum_insured: 300000}
      inputs: {franchise_kind: unconditional, franchise_size: 5}
      coefficients: {occupation: 0.8}
      reasons: {occupation: Работает в бюджетной организации.}

  - author: underwriter
    step: save
    starts_in_days: 3
    months: 12
    entry:
      product: job-loss-basic
      policyholder: Пример заёмщика по автокредиту
      lines:
        - {risk: job_loss, sum_insured: 180000}
