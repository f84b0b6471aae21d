@echo off
rem Installs if need be, then serves. Usage: bin\run [--demo] [--https] [--host H] [--port N]
setlocal
set "root=%~dp0.."
set "python="
call :try "%root%\.venv\Scripts\python.exe"
if not defined python call :try py -3
if not defined python call :try python
if not defined python goto no_python
%python% "%root%\bin\install.py"
if %errorlevel% neq 0 goto failed
"%root%\.venv\Scripts\anchorsite.exe" serve %*
if %errorlevel% neq 0 goto failed
exit /b 0

:try
%* -c "import sys; sys.exit(sys.version_info < (3, 11))" >nul 2>nul
if %errorlevel% equ 0 set python=%*
exit /b 0

:no_python
echo Anchorsite needs Python 3.11 or later. Install it from python.org, then start this again. 1>&2

:failed
rem After a double click, the window would close on the message.
pause
exit /b 1
