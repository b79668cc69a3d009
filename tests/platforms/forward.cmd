@echo off
echo %2> second.txt
python bowl.py %*
