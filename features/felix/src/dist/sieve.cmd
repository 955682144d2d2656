@echo off
rem The SensorSieve command line. Needs Java 17 or later; honours JAVA_HOME and JAVA_OPTS.
setlocal
set "SIEVE_JAVA=java"
if defined JAVA_HOME set "SIEVE_JAVA=%JAVA_HOME%\bin\java"
set "SIEVE_SHORT="
if "%~1"=="check" set SIEVE_SHORT="@%~dp0lib\check.options"
"%SIEVE_JAVA%" %SIEVE_SHORT% -Dorg.slf4j.simpleLogger.defaultLogLevel=warn %JAVA_OPTS% "-Dsieve.home=%~dp0." -cp "%~dp0bundles\*;%~dp0lab\*;%~dp0lib\*" org.sensorsieve.cli.Main %*
exit /b %ERRORLEVEL%
