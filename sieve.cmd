@echo off
rem The SensorSieve command line of a checkout: builds the ready-to-run folder if it is missing or
rem older than a source, then runs the launcher in it.
setlocal
set "SIEVE_ROOT=%~dp0"
set "SIEVE_TARGET=%~dp0features\felix\target"
if not exist "%SIEVE_TARGET%\built.txt" goto build
powershell -NoProfile -Command "Set-Location -LiteralPath $env:SIEVE_ROOT; $built = (Get-Item features\felix\target\built.txt).LastWriteTime; exit [int][bool](Get-ChildItem bundles, features, config -Recurse -File | Where-Object { $_.LastWriteTime -gt $built -and $_.FullName -notmatch '\\(target|src\\test)\\' }) + [int]((Get-Item pom.xml).LastWriteTime -gt $built)"
if not errorlevel 1 goto run

:build
echo sieve: building with Maven, as on first use and after a change of the sources... 1>&2
call mvn -B -q -f "%SIEVE_ROOT%pom.xml" -Dmaven.test.skip -Darchives.skip -pl features/felix -am package 1>&2
if errorlevel 1 exit /b 3

:run
"%SIEVE_TARGET%\sensorsieve\sieve.cmd" %*
