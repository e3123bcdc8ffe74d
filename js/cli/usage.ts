export const USAGE = `Foretrack: a laboratory for time-varying convex optimisation.

  foretrack [--port N]          Serve the page on this computer, and print its address
  foretrack preset [NAME]       List the presets, or print one's scenario
  foretrack run FILE            Run a scenario ("-" reads standard input), and print JSON
      --summary                   Leave out every per-sample array
      --csv                       Print a table
      --data TABLE                Take the signal from a table; repeat it to merge files
      --steps N|all               Change the run's length; "all" is as long as the table
  foretrack import TABLE...     Print what is read from tables: columns, rows and notes
  foretrack sweep FILE          Asymptotic error against Ts, or against other parameters
      --x NAME[=VALUES]           VALUES is FROM:TO, FROM:TO:COUNT or A,B,C
      --y NAME[=VALUES]           A second parameter makes a heat map
      --budget N [--max-nc N]     Tune: the best I, Np, Nc, lead and span, with Np + Nc at most N
      --method N                  The method to map or tune, from 0 (default: the last with an order)
      --measure sample|ready      The error at the sample (default), or when the answer is ready
      --measure gap|regret|residual   That in place of the error
      --seeds N                   Repeat with N seeds: a mean and a band, over time or, with --x, at each value
      --own-processor             As on the page: each run has the step time that it would have alone
      --csv                       Print a table
      --svg FILE                  Also save the plot
      --data, --steps             As for run
  foretrack rivals [FILE]       Each way of aiming ahead at its best, and the best rival that does not
                                extrapolate the cost; without a file, on four presets
      --method N                  The method whose solver and order are used
      --measure sample|ready      By default ready
      --json                      Print data, not text
  foretrack reproduce           The paper's tables and figures, ours beside its numbers
      --data TABLE                Node signals for the graph table
      --seed N                    The random phases of the first table
      --json, --csv               Print data, not text
      --svg FOLDER                Also save the two figures

Wherever a table is read:
      --columns A,B               Keep these columns
      --missing VALUE             Another spelling of "missing", such as -200
      --standardise [global|columns]
      --delimiter comma|semicolon|tab|space|pipe
      --decimal point|comma
      --dates day-first|month-first|year-first
      --header N|none             The line of the names, from 1
      --time NAME|N|none          The time column
      --order file|reversed|time  Keep, reverse or sort the rows
      --shape rows|long|across    A row for each sample, a row for each series and time, or time across
      --sheet NAME|N              Of an .xlsx file
      --resample                  Even out the steps of time, from the past only
      --encoding LABEL            Such as windows-1251

Bad input gives one message on standard error, and exit status 2.`;
