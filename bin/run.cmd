@echo off
rem Installs if need be, then serves. Usage: bin\run [--demo] [--https] [--host H] [--port N]
setlocal
set "root=%~dp0.."
call :try "%root%\.venv\Scripts\python.exe" || call :try py -3 || call :try python || goto no_python
%python% "%root%\bin\install.py" || goto failed
"%root%\.venv\Scripts\anchorsite.exe" serve %* || goto failed
exit /b 0

:try
set python=%*
%python% -c "import sys; sys.exit(sys.version_info < (3, 11))" >nul 2>nul
exit /b %errorlevel%

:no_python
echo Anchorsite needs Python 3.11 or later. Install it from python.org, then start this again. 1>&2

:failed
rem After a double click, the window would close on the message.
pause
exit /b 1
