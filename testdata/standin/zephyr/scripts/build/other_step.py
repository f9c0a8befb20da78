import sys

print("another script got", sys.argv[1:])
